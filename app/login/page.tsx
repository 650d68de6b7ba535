import type { Metadata } from "next";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { optionalViewer, type PageProps, single } from "@/app/request";
import { AuthCard } from "@/components/auth/auth-card";
import { SignInForm } from "@/components/auth/sign-in-form";
import { Notice } from "@/components/ui/notice";
import { asSignOnProblem } from "@/lib/auth/oidc/problems";
import { oidcSettings } from "@/lib/auth/oidc/settings";
import { awaitsSecondFactor } from "@/lib/auth/second-factor";
import { needsSetup } from "@/lib/auth/setup";
import { isMailSetUp } from "@/lib/events/mail";
import { localPath } from "@/lib/http/local-path";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("auth"))("signIn") };
}

export default async function LoginPage({ searchParams }: PageProps): Promise<ReactNode> {
  const query = await searchParams;
  const destination = localPath(single(query.next));
  if (await optionalViewer()) redirect(destination);
  const [t, problemText] = await Promise.all([getTranslations("auth"), getTranslations("problems")]);
  const problem = asSignOnProblem(single(query.problem));
  const startsAtCode = query.step === "code" && (await awaitsSecondFactor(await headers()));
  return (
    <AuthCard title={t("signInTitle")}>
      {(await needsSetup()) && <Notice tone="info">{t("needsSetup")}</Notice>}
      {problem && <Notice>{problemText(problem)}</Notice>}
      <SignInForm
        destination={destination}
        provider={oidcSettings()?.name}
        startsAtCode={startsAtCode}
        offersReset={isMailSetUp()}
      />
    </AuthCard>
  );
}
