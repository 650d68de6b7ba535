"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Button } from "../ui/button";
import { Form } from "../ui/form";
import { OtherProblems, TextField } from "./text-field";
import type { SignIn } from "./use-sign-in";

/** The second step of signing in. */
export function CodeForm({ signIn }: { signIn: SignIn }): ReactNode {
  const t = useTranslations("auth");
  const { busy, problems, run, sendCode, startOver } = signIn;
  const { register, handleSubmit } = useForm<{ code: string }>();
  return (
    <Form onSubmit={handleSubmit(({ code }) => run(() => sendCode(code)))} className="space-y-4">
      <OtherProblems problems={problems} shown={["code"]} />
      <TextField
        {...register("code")}
        label={t("code")}
        help={t("codeHelp")}
        problems={problems}
        autoComplete="one-time-code"
        autoCapitalize="none"
        spellCheck={false}
        autoFocus
      />
      <div className="grid gap-2">
        <DisabledUntilHydrated>
          <Button type="submit" variant="primary" busy={busy}>
            {t("verify")}
          </Button>
          <Button variant="ghost" onClick={startOver}>
            {t("startOver")}
          </Button>
        </DisabledUntilHydrated>
      </div>
    </Form>
  );
}
