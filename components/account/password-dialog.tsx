"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { OtherProblems, TextField } from "../auth/text-field";
import { EditingDialog } from "../ui/editing-dialog";
import { useAction } from "../use-action";

interface PasswordDialogProps {
  title: string;
  action: string;
  onConfirm(password: string): Promise<unknown>;
  onClose(): void;
  /** What will happen. */
  children: ReactNode;
}

/** Asks for the user's password before a change to how they sign in. */
export function PasswordDialog({
  title,
  action,
  onConfirm,
  onClose,
  children,
}: PasswordDialogProps): ReactNode {
  const t = useTranslations("account.password");
  const { busy, problems, run } = useAction();
  const [password, setPassword] = useState("");
  return (
    <EditingDialog
      title={title}
      place="center"
      isDirty={false}
      busy={busy}
      submitLabel={action}
      onSubmit={() => run(() => onConfirm(password))}
      onClose={onClose}
    >
      <p>{children}</p>
      <OtherProblems problems={problems} shown={["password"]} />
      <TextField
        name="password"
        label={t("yours")}
        problems={problems}
        type="password"
        autoComplete="current-password"
        value={password}
        onChange={({ target }) => setPassword(target.value)}
      />
    </EditingDialog>
  );
}
