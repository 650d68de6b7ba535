import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { AuthCard } from "@/components/auth/auth-card";
import { ForgotPasswordForm } from "@/components/auth/forgot-password-form";
import { buttonStyle } from "@/components/ui/button";
import { isMailSetUp } from "@/lib/events/mail";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("auth"))("forgot.title") };
}

export default async function ForgotPasswordPage(): Promise<ReactNode> {
  const t = await getTranslations("auth");
  return (
    <AuthCard title={t("forgot.title")}>
      {isMailSetUp() ? (
        <ForgotPasswordForm />
      ) : (
        <div className="flex flex-col gap-4">
          <p>{t("forgot.noMail")}</p>
          <a href="/login" className={buttonStyle()}>
            {t("forgot.back")}
          </a>
        </div>
      )}
    </AuthCard>
  );
}
