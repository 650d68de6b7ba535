"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button, type Variant } from "./button";
import { Dialog, DialogBody, DialogFooter } from "./dialog";

interface ConfirmDialogProps {
  title: string;
  action: string;
  variant?: Variant;
  cancel?: string;
  busy?: boolean;
  /** Left out while the action cannot be taken. */
  onConfirm?(): void;
  onClose(): void;
  children: ReactNode;
}

export function ConfirmDialog({
  title,
  action,
  variant = "danger",
  cancel,
  busy,
  onConfirm,
  onClose,
  children,
}: ConfirmDialogProps): ReactNode {
  const t = useTranslations("common");
  return (
    <Dialog title={title} onClose={onClose}>
      <DialogBody>{children}</DialogBody>
      <DialogFooter>
        <Button onClick={onClose}>{cancel ?? t("cancel")}</Button>
        {/* The first click of a double click may have changed what the button asks. */}
        <Button
          variant={variant}
          busy={busy}
          disabled={!onConfirm}
          onClick={({ detail }) => detail > 1 || onConfirm?.()}
        >
          {action}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}

interface DiscardDialogProps {
  /** What has been sent cannot be taken back, so the dialog must not offer to discard it. */
  isSaving?: boolean;
  onDiscard(): void;
  onClose(): void;
}

export function DiscardDialog({ isSaving, onDiscard, onClose }: DiscardDialogProps): ReactNode {
  const t = useTranslations("discard");
  return (
    <ConfirmDialog
      title={t(isSaving ? "saving.title" : "title")}
      action={t(isSaving ? "saving.discard" : "discard")}
      cancel={t(isSaving ? "saving.keep" : "keep")}
      onConfirm={onDiscard}
      onClose={onClose}
    >
      <p>{t(isSaving ? "saving.body" : "body")}</p>
    </ConfirmDialog>
  );
}
