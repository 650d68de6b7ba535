"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { RecordLink } from "@/lib/problems";
import { trashPath } from "../addresses";
import { useApi } from "../api";
import { Problems } from "../problems";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { useAction } from "../use-action";

interface EraseDialogProps {
  /** Left out to erase all that is in the trash. */
  record?: RecordLink;
  onErased(): void;
  onClose(): void;
}

export function EraseDialog({ record, onErased, onClose }: EraseDialogProps): ReactNode {
  const t = useTranslations("trash");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const erase = (): Promise<void> => api("DELETE", record ? trashPath(record) : "trash").then(onErased);
  return (
    <ConfirmDialog
      title={record ? t("eraseTitle", { title: record.title }) : t("emptyTitle")}
      action={t("eraseConfirm")}
      busy={busy}
      onConfirm={() => run(erase)}
      onClose={onClose}
    >
      <Problems problems={problems} />
      <p>{t(record ? "eraseBody" : "emptyBody")}</p>
    </ConfirmDialog>
  );
}
