import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { AuthCard } from "@/components/auth/auth-card";
import { SetPasswordForm } from "@/components/auth/set-password-form";
import { oidcSettings } from "@/lib/auth/oidc/settings";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("auth"))("choosePassword") };
}

export default async function SetPasswordPage(): Promise<ReactNode> {
  return (
    <AuthCard title={(await getTranslations("auth"))("choosePassword")}>
      <SetPasswordForm provider={oidcSettings()?.name} />
    </AuthCard>
  );
}
