"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { Button } from "./button";
import { DiscardDialog } from "./confirm-dialog";
import { Dialog, DialogBody, DialogFooter } from "./dialog";
import { Form } from "./form";
import { LeaveGuard } from "./leave-guard";

interface EditingDialogProps {
  title: string;
  place?: "center" | "end" | "wide";
  isDirty: boolean;
  busy: boolean;
  submitLabel?: string;
  /** Stands at the start of the footer, away from Save. */
  aside?: ReactNode;
  /** Left out while there is nothing to save yet. */
  onSubmit?(): void;
  onClose(): void;
  children: ReactNode;
}

/** A form in a drawer, which asks before it is closed or left with unsaved changes. */
export function EditingDialog({
  title,
  place = "end",
  isDirty,
  busy,
  submitLabel,
  aside,
  onSubmit,
  onClose,
  children,
}: EditingDialogProps): ReactNode {
  const t = useTranslations("common");
  const [isAsking, setAsking] = useState(false);
  const close = (): void => (isDirty ? setAsking(true) : onClose());
  return (
    <Dialog title={title} place={place} persistent={isDirty} onClose={close}>
      <Form onSubmit={() => busy || onSubmit?.()}>
        <DialogBody>{children}</DialogBody>
        <DialogFooter>
          {aside && <div className="me-auto">{aside}</div>}
          <Button onClick={close}>{t("cancel")}</Button>
          <Button type="submit" variant="primary" busy={busy} disabled={!onSubmit}>
            {submitLabel ?? t("save")}
          </Button>
        </DialogFooter>
      </Form>
      {isDirty && <LeaveGuard isSaving={busy} />}
      {isAsking && <DiscardDialog isSaving={busy} onDiscard={onClose} onClose={() => setAsking(false)} />}
    </Dialog>
  );
}
