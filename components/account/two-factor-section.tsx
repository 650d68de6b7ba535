"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Enrolment } from "@/lib/auth/second-factor";
import { useApi } from "../api";
import { Button } from "../ui/button";
import { ShownOnce } from "../ui/shown-once";
import { toast } from "../ui/toast";
import { EnrolmentDialog } from "./enrolment-dialog";
import { PasswordDialog } from "./password-dialog";
import { Section } from "./section";

type Change = "turnOn" | "renew" | "turnOff";

interface Step {
  /** What the password is being asked for. */
  change?: Change;
  enrolment?: Enrolment;
  backupCodes?: string[];
}

export function TwoFactorSection({ isOn, codesLeft }: { isOn: boolean; codesLeft: number }): ReactNode {
  const t = useTranslations("account.twoFactor");
  const api = useApi();
  const router = useRouter();
  const [{ change, enrolment, backupCodes }, setStep] = useState<Step>({});
  const close = (): void => setStep({});
  const finish = (step: Step): void => {
    setStep(step);
    router.refresh();
  };
  const changes: Record<Change, (password: string) => Promise<void>> = {
    turnOn: async (password) =>
      setStep({ enrolment: await api<Enrolment>("POST", "me/two-factor", { password }) }),
    renew: async (password) => finish(await api<Step>("POST", "me/two-factor/backup-codes", { password })),
    async turnOff(password) {
      await api("POST", "me/two-factor/disable", { password });
      toast(t("turnedOff"));
      finish({});
    },
  };
  const offered: Change[] = isOn ? ["renew", "turnOff"] : ["turnOn"];
  return (
    <Section
      title={t("title")}
      about={isOn ? t("isOn", { count: codesLeft }) : t("isOff")}
      actions={offered.map((name) => (
        <Button key={name} onClick={() => setStep({ change: name })}>
          {t(name)}
        </Button>
      ))}
    >
      {change && (
        <PasswordDialog
          title={t("title")}
          action={t(change === "turnOn" ? "continue" : change)}
          onConfirm={changes[change]}
          onClose={close}
        >
          {t(`${change}Body`)}
        </PasswordDialog>
      )}
      {enrolment && (
        <EnrolmentDialog
          enrolment={enrolment}
          onConfirmed={() => finish({ backupCodes: enrolment.backupCodes })}
          onClose={close}
        />
      )}
      {backupCodes && (
        <ShownOnce title={t("backupCodes")} secret={backupCodes.join("\n")} onClose={close}>
          {t("backupCodesBody")}
        </ShownOnce>
      )}
    </Section>
  );
}
