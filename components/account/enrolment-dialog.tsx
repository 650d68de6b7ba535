"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Enrolment } from "@/lib/auth/second-factor";
import { useApi } from "../api";
import { OtherProblems, TextField } from "../auth/text-field";
import { Copyable } from "../ui/copyable";
import { EditingDialog } from "../ui/editing-dialog";
import { QrCode } from "../ui/qr-code";
import { useAction } from "../use-action";

interface EnrolmentDialogProps {
  enrolment: Enrolment;
  onConfirmed(): void;
  onClose(): void;
}

export function EnrolmentDialog({ enrolment, onConfirmed, onClose }: EnrolmentDialogProps): ReactNode {
  const t = useTranslations("account.twoFactor");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [code, setCode] = useState("");
  const confirm = (): Promise<void> =>
    run(() => api("POST", "me/two-factor/confirm", { code }).then(onConfirmed));
  return (
    <EditingDialog
      title={t("setUp")}
      place="center"
      isDirty={false}
      busy={busy}
      submitLabel={t("turnOn")}
      onSubmit={confirm}
      onClose={onClose}
    >
      <p>{t("scan")}</p>
      <QrCode label={t("qrCode")} text={enrolment.uri} />
      <Copyable label={t("secret")} text={enrolment.secret} />
      <OtherProblems problems={problems} shown={["code"]} />
      <TextField
        name="code"
        label={t("code")}
        problems={problems}
        inputMode="numeric"
        autoComplete="one-time-code"
        value={code}
        onChange={({ target }) => setCode(target.value)}
      />
    </EditingDialog>
  );
}
