import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { optionalViewer, type PageProps, single } from "@/app/request";
import { AuthCard } from "@/components/auth/auth-card";
import { SignInForm } from "@/components/auth/sign-in-form";
import { Notice } from "@/components/ui/notice";
import { needsSetup } from "@/lib/auth/setup";
import { localPath } from "@/lib/http/local-path";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("auth"))("signIn") };
}

export default async function LoginPage({ searchParams }: PageProps): Promise<ReactNode> {
  const destination = localPath(single((await searchParams).next));
  if (await optionalViewer()) redirect(destination);
  const t = await getTranslations("auth");
  return (
    <AuthCard title={t("signInTitle")}>
      {(await needsSetup()) && <Notice tone="info">{t("needsSetup")}</Notice>}
      <SignInForm destination={destination} />
    </AuthCard>
  );
}
