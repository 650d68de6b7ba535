"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useApi } from "../api";
import { Button, buttonStyle } from "../ui/button";
import { Notice } from "../ui/notice";
import { PasswordDialog } from "./password-dialog";
import { Section } from "./section";

const CONNECT = "/api/auth/oidc?connect=true&next=%2Faccount";

interface SingleSignOnSectionProps {
  provider: string;
  isConnected: boolean;
  hasPassword: boolean;
  /** Why the last attempt to connect failed. */
  problem?: string;
}

export function SingleSignOnSection({
  provider,
  isConnected,
  hasPassword,
  problem,
}: SingleSignOnSectionProps): ReactNode {
  const t = useTranslations("account.singleSignOn");
  const api = useApi();
  const router = useRouter();
  const [isDisconnecting, setDisconnecting] = useState(false);
  const disconnect = async (password: string): Promise<void> => {
    await api("POST", "me/single-sign-on/disconnect", { password });
    setDisconnecting(false);
    router.refresh();
  };
  return (
    <Section
      title={t("title")}
      about={t(isConnected ? "isOn" : "isOff", { provider })}
      actions={
        isConnected ? (
          hasPassword && <Button onClick={() => setDisconnecting(true)}>{t("disconnect")}</Button>
        ) : (
          <a href={CONNECT} className={buttonStyle()}>
            {t("connect")}
          </a>
        )
      }
    >
      {problem && <Notice>{problem}</Notice>}
      {isDisconnecting && (
        <PasswordDialog
          title={t("title")}
          action={t("disconnect")}
          onConfirm={disconnect}
          onClose={() => setDisconnecting(false)}
        >
          {t("disconnectBody", { provider })}
        </PasswordDialog>
      )}
    </Section>
  );
}
