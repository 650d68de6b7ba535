"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useApi } from "../api";
import { Dialog, DialogBody } from "../ui/dialog";
import { SignInForm } from "./sign-in-form";

interface SignInDialogProps {
  email: string;
  onClose(isSignedIn: boolean): void;
}

/** Signs in again over the open page, so that nothing typed on it is lost. */
export default function SignInDialog({ email, onClose }: SignInDialogProps): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const [provider, setProvider] = useState<string | null>(null);
  useEffect(() => {
    api<{ singleSignOn: string | null }>("GET", "/api/auth/methods").then(
      ({ singleSignOn }) => setProvider(singleSignOn),
      () => undefined,
    );
  }, [api]);

  // Single sign-on happens in another tab, from which the user then comes back.
  const closeIfSignedIn = useEffectEvent(async () => {
    const session = await api<{ user: { email: string } } | null>("GET", "/api/auth/get-session");
    if (session?.user.email === email) onClose(true);
  });
  useEffect(() => {
    const onFocus = (): void => void closeIfSignedIn().catch(() => undefined);
    addEventListener("focus", onFocus);
    return () => removeEventListener("focus", onFocus);
  }, []);

  return (
    <Dialog title={t("expiredTitle")} persistent onClose={() => onClose(false)}>
      <DialogBody>
        <p className="text-muted">{t("expiredBody")}</p>
        <SignInForm email={email} provider={provider} onSignedIn={() => onClose(true)} />
      </DialogBody>
    </Dialog>
  );
}
