"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { MailState } from "@/lib/messages/mail";
import { PausedNotice } from "../deliveries/paused-notice";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { Copyable } from "../ui/copyable";
import { Notice } from "../ui/notice";
import { TestForm } from "./test-form";

const EXAMPLE = `FIELDHOUSE_SMTP_URL=smtp://user:password@smtp.example.com:587
FIELDHOUSE_MAIL_FROM="Office <office@example.com>"`;

function SetUp({ waiting }: { waiting: number }): ReactNode {
  const t = useTranslations("mail");
  return (
    <>
      <Notice tone={waiting > 0 ? "error" : "info"}>
        <p className="font-medium">{t("notSetUp")}</p>
        <p>{t("notSetUpBody")}</p>
        {waiting > 0 && <p>{t("waitingCount", { count: waiting })}</p>}
      </Notice>
      <section className="space-y-2">
        <h2 className="font-semibold">{t("setUp")}</h2>
        <p className="text-muted">{t("setUpBody")}</p>
        <Copyable label={t("setUp")} text={EXAMPLE} />
        <p className="text-xs text-muted">{t("setUpHelp")}</p>
      </section>
    </>
  );
}

function Facts({
  server,
  url,
  waiting,
}: MailState & { server: NonNullable<MailState["server"]> }): ReactNode {
  const t = useTranslations("mail");
  const { host, port, from, encryption, checksCertificate } = server;
  const caveat = !checksCertificate && encryption !== "never" ? ` ${t("unchecked")}` : "";
  const facts = [
    [t("server"), `${host}:${port}`],
    [t("encryption"), t(`encryptions.${encryption}`) + caveat],
    [t("from"), from],
    [t("links"), url],
    [t("waiting"), t("count", { count: waiting })],
  ];
  return (
    <dl className="divide-y rounded-lg border">
      {facts.map(([name, value]) => (
        <div key={name} className="gap-4 px-4 py-2.5 sm:flex">
          <dt className="shrink-0 text-muted sm:w-48">{name}</dt>
          <dd className="min-w-0 wrap-anywhere">
            <bdi>{value}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function MailScreen({ state, ownAddress }: { state: MailState; ownAddress: string }): ReactNode {
  const pageName = useTranslations("settingsPages");
  const router = useRouter();
  const { server } = state;
  return (
    <>
      <ScreenHeader title={pageName("mail")}>
        <a href="/settings/deliveries?kind=mail" className={buttonStyle("ghost")}>
          {pageName("deliveries")}
        </a>
      </ScreenHeader>
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-6 p-4 md:p-8">
          {state.paused && <PausedNotice onResumed={() => router.refresh()} />}
          {server ? (
            <>
              <Facts {...state} server={server} />
              <TestForm ownAddress={ownAddress} />
            </>
          ) : (
            <SetUp waiting={state.waiting} />
          )}
        </div>
      </div>
    </>
  );
}
