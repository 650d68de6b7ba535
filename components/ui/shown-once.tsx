"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button } from "./button";
import { Copyable } from "./copyable";
import { Dialog, DialogBody, DialogFooter } from "./dialog";

interface ShownOnceProps {
  title: string;
  secret: string;
  onClose(): void;
  /** What to do with it. */
  children: ReactNode;
  /** Examples of its use. */
  usage?: ReactNode;
}

/** A secret that cannot be looked up again, so a stray click does not close it. */
export function ShownOnce({ title, secret, onClose, children, usage }: ShownOnceProps): ReactNode {
  const t = useTranslations("common");
  return (
    <Dialog title={title} persistent onClose={onClose}>
      <DialogBody>
        <p>{children}</p>
        <Copyable label={title} text={secret} />
        <p className="text-xs text-muted">{t("shownOnce")}</p>
        {usage}
      </DialogBody>
      <DialogFooter>
        <Button variant="primary" onClick={onClose}>
          {t("done")}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
