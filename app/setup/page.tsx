import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { type PageProps, single } from "@/app/request";
import { AuthCard } from "@/components/auth/auth-card";
import { SetupForm } from "@/components/auth/setup-form";
import { Notice } from "@/components/ui/notice";
import { isSetupToken, needsSetup, setupTakesTimeZone } from "@/lib/auth/setup";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("auth"))("setupTitle") };
}

export default async function SetupPage({ searchParams }: PageProps): Promise<ReactNode> {
  const token = single((await searchParams).token) ?? "";
  if (!(await needsSetup())) redirect("/login");
  const t = await getTranslations("auth");
  return (
    <AuthCard title={t("setupTitle")}>
      {(await isSetupToken(token)) ? (
        <SetupForm token={token} asksTimeZone={await setupTakesTimeZone()} />
      ) : (
        <Notice tone="info">{t("needsSetupLink")}</Notice>
      )}
    </AuthCard>
  );
}
