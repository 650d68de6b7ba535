"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useForm } from "react-hook-form";
import { useApi } from "../api";
import { Button, buttonStyle } from "../ui/button";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Form } from "../ui/form";
import { useAction } from "../use-action";
import { carryEmail, useCarriedEmail } from "./carried-email";
import { OtherProblems, TextField } from "./text-field";

export function ForgotPasswordForm(): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [askedFor, setAskedFor] = useState<string>();
  const { register, handleSubmit, getValues, setValue } = useForm<{ email: string }>();
  useCarriedEmail((carried) => getValues("email") || setValue("email", carried));
  const submit = handleSubmit(({ email }) =>
    run(async () => {
      await api("POST", "/api/auth/forgot-password", { email });
      setAskedFor(email);
    }),
  );
  return (
    <Form onSubmit={() => busy || askedFor || submit()} className="flex flex-col gap-4">
      {askedFor ? (
        <p role="status" className="wrap-anywhere">
          {t("forgot.sent", { email: askedFor })}
        </p>
      ) : (
        <>
          <OtherProblems problems={problems} shown={["email"]} />
          <TextField
            {...register("email")}
            label={t("email")}
            help={t("forgot.help")}
            problems={problems}
            type="email"
            autoComplete="username"
            autoFocus
          />
        </>
      )}
      <div className="flex flex-col gap-2">
        {!askedFor && (
          <DisabledUntilHydrated>
            <Button type="submit" variant="primary" busy={busy}>
              {t("forgot.send")}
            </Button>
          </DisabledUntilHydrated>
        )}
        <a
          href="/login"
          onClick={() => carryEmail(getValues("email"))}
          className={clsx(buttonStyle(askedFor ? "secondary" : "ghost"), "w-full")}
        >
          {t("forgot.back")}
        </a>
      </div>
    </Form>
  );
}
