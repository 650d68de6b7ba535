import type { Metadata } from "next";
import { userAgentFromString } from "next/server";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentViewer, type PageProps, permitted, single } from "@/app/request";
import { KeysSection } from "@/components/account/keys-section";
import { MailSection } from "@/components/account/mail-section";
import { PasswordSection } from "@/components/account/password-section";
import { PreferenceFields } from "@/components/account/preferences";
import { Section } from "@/components/account/section";
import { SessionsSection, type ShownSession } from "@/components/account/sessions-section";
import { SingleSignOnSection } from "@/components/account/single-sign-on-section";
import { TwoFactorSection } from "@/components/account/two-factor-section";
import { ScreenHeader } from "@/components/shell/screen-header";
import { NoAccessScreen } from "@/components/shell/screens";
import { listSessions, type OpenSession } from "@/lib/auth/account";
import { listApiKeys } from "@/lib/auth/api-keys";
import { getUser } from "@/lib/auth/users/directory";
import { isConnected } from "@/lib/auth/oidc/connection";
import { asSignOnProblem } from "@/lib/auth/oidc/problems";
import { oidcSettings } from "@/lib/auth/oidc/settings";
import { countBackupCodes } from "@/lib/auth/second-factor";
import { isMailSetUp } from "@/lib/events/mail";
import { getMailChoices } from "@/lib/messages/inbox/mail";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("userMenu"))("account") };
}

function withDevice(session: OpenSession): ShownSession {
  const { browser, os } = userAgentFromString(session.userAgent ?? "");
  return { ...session, browser: browser.name, system: os.name };
}

export default async function AccountPage({ searchParams }: PageProps): Promise<ReactNode> {
  const viewer = await currentViewer();
  const sessions = await permitted(listSessions(viewer));
  if (!sessions) return <NoAccessScreen />;
  const oidc = oidcSettings();
  const problem = asSignOnProblem(single((await searchParams).problem));
  const [t, problemText, user, keys, codesLeft, mailed] = await Promise.all([
    getTranslations("userMenu"),
    getTranslations("problems"),
    getUser(viewer, viewer.userId),
    listApiKeys(viewer, viewer.userId),
    countBackupCodes(viewer),
    getMailChoices(viewer),
  ]);
  return (
    <>
      <ScreenHeader title={t("account")} />
      <div className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl divide-y p-4 md:p-8">
          <Section title={user.name} about={user.email}>
            <PreferenceFields saved={viewer} className="grid gap-4 sm:grid-cols-3" />
          </Section>
          <MailSection saved={mailed} isSetUp={isMailSetUp()} />
          <PasswordSection hasPassword={user.hasPassword} />
          {user.hasPassword && <TwoFactorSection isOn={user.twoFactor} codesLeft={codesLeft} />}
          {oidc && (
            <SingleSignOnSection
              provider={oidc.name}
              isConnected={await isConnected(oidc, viewer.userId)}
              hasPassword={user.hasPassword}
              problem={problem && problemText(problem)}
            />
          )}
          <KeysSection keys={keys} />
          <SessionsSection sessions={sessions.map(withDevice)} />
        </div>
      </div>
    </>
  );
}
