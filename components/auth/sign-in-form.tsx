"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Awake } from "../ui/awake";
import { Button } from "../ui/button";
import { Input } from "../ui/controls";
import { Form } from "../ui/form";
import { Labelled } from "../ui/labelled";
import { useAction } from "../use-action";

interface SignInFormProps {
  email?: string;
  /** Where to go afterwards. Without one, the page stays as it is. */
  destination?: string;
  onSignedIn?(): void;
}

export function SignInForm({ email, destination, onSignedIn }: SignInFormProps): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const action = useAction();
  // No default values, which would wipe what was typed or filled in before the script loaded.
  const { register, handleSubmit } = useForm<{ email: string; password: string }>();
  const submit = handleSubmit((credentials) =>
    action.run(async () => {
      await api("POST", "/api/auth/sign-in/email", { ...credentials, email: credentials.email.trim() });
      onSignedIn?.();
      if (destination) location.assign(destination);
    }),
  );
  return (
    <Form onSubmit={submit} className="space-y-4">
      <Problems problems={action.problems} />
      <Labelled label={t("email")}>
        {(control) => (
          <Input
            {...control}
            {...register("email")}
            type="email"
            autoComplete="username"
            defaultValue={email}
            autoFocus={!email}
          />
        )}
      </Labelled>
      <Labelled label={t("password")}>
        {(control) => (
          <Input
            {...control}
            {...register("password")}
            type="password"
            autoComplete="current-password"
            autoFocus={!!email}
          />
        )}
      </Labelled>
      <Awake>
        <Button type="submit" variant="primary" busy={action.busy} className="w-full">
          {t("signIn")}
        </Button>
      </Awake>
    </Form>
  );
}
