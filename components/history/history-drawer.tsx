"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Dialog, DialogBody } from "../ui/dialog";
import type { RevertProps } from "./revert-dialog";
import Timeline from "./timeline";

/** A record's timeline, where there is no room for it beside the record. */
export default function HistoryDrawer({ onClose, ...props }: RevertProps & { onClose(): void }): ReactNode {
  const t = useTranslations("history");
  return (
    <Dialog title={t("title", { title: props.record.title })} place="end" onClose={onClose}>
      <DialogBody>
        <Timeline {...props} />
      </DialogBody>
    </Dialog>
  );
}
