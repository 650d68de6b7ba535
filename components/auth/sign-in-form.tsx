"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { Problems } from "../problems";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Button } from "../ui/button";
import { Form } from "../ui/form";
import { carryEmail, useCarriedEmail } from "./carried-email";
import { CodeForm } from "./code-form";
import { SignOnLink } from "./sign-on-link";
import { TextField } from "./text-field";
import { useSignIn } from "./use-sign-in";

interface SignInFormProps {
  /** The only user who may sign in here. */
  email?: string;
  /** The name of the identity provider, on a site that has one. */
  provider?: string | null;
  /** For a user who returns from the identity provider and has a second factor. */
  startsAtCode?: boolean;
  /** On a site that sends mail. */
  offersReset?: boolean;
  /** Where to go afterwards. Without one, the page stays as it is. */
  destination?: string;
  onSignedIn?(): void;
}

export function SignInForm({
  email,
  provider,
  startsAtCode,
  offersReset,
  destination,
  onSignedIn,
}: SignInFormProps): ReactNode {
  const t = useTranslations("auth");
  const signIn = useSignIn(() => {
    onSignedIn?.();
    if (destination) location.assign(destination);
  }, startsAtCode);
  // No default values, which would wipe what was typed or filled in before the script loaded.
  const { register, handleSubmit, getValues, setValue } = useForm<{ email: string; password: string }>();
  useCarriedEmail((carried) => getValues("email") || setValue("email", carried));
  const submit = handleSubmit((typed) => signIn.run(() => signIn.sendPassword(typed.email, typed.password)));
  if (signIn.awaitsCode) return <CodeForm signIn={signIn} />;
  return (
    <Form onSubmit={submit} className="space-y-4">
      <Problems problems={signIn.problems} />
      <TextField
        {...register("email")}
        label={t("email")}
        type="email"
        autoComplete="username"
        defaultValue={email}
        readOnly={!!email}
        autoFocus={!email}
      />
      <TextField
        {...register("password")}
        label={t("password")}
        type="password"
        autoComplete="current-password"
        autoFocus={!!email}
      />
      <div className="flex flex-col gap-2">
        <DisabledUntilHydrated>
          <Button type="submit" variant="primary" busy={signIn.busy}>
            {t("signIn")}
          </Button>
        </DisabledUntilHydrated>
        {provider && <SignOnLink provider={provider} destination={destination} />}
      </div>
      {offersReset && (
        <p className="text-center">
          <a href="/forgot-password" className="link" onClick={() => carryEmail(getValues("email"))}>
            {t("forgot.link")}
          </a>
        </p>
      )}
    </Form>
  );
}
