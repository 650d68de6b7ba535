"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Dialog, DialogBody } from "../ui/dialog";
import { SignInForm } from "./sign-in-form";

/** Signs in again over the open page, so that nothing typed on it is lost. */
export default function SignInDialog({ email, onClose }: { email: string; onClose(): void }): ReactNode {
  const t = useTranslations("auth");
  return (
    <Dialog title={t("expiredTitle")} persistent onClose={onClose}>
      <DialogBody>
        <p className="text-muted">{t("expiredBody")}</p>
        <SignInForm email={email} onSignedIn={onClose} />
      </DialogBody>
    </Dialog>
  );
}
