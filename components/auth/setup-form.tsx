"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useForm } from "react-hook-form";
import { passwordLength } from "@/lib/auth/passwords/length";
import { useApi } from "../api";
import { TimeZoneField } from "../site/time-zone-field";
import { useBrowserZone } from "../site/time-zones";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Button } from "../ui/button";
import { Form } from "../ui/form";
import { useAction } from "../use-action";
import { OtherProblems, TextField } from "./text-field";

const INPUTS = [
  { name: "name", type: "text", autoComplete: "name" },
  { name: "email", type: "email", autoComplete: "username" },
  { name: "password", type: "password", autoComplete: "new-password" },
] as const;

export function SetupForm({ token, asksTimeZone }: { token: string; asksTimeZone: boolean }): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const { register, handleSubmit } = useForm<Record<(typeof INPUTS)[number]["name"], string>>();
  const browserZone = useBrowserZone();
  const [timeZone = browserZone ?? "UTC", setTimeZone] = useState<string>();
  const submit = handleSubmit(({ name, email, password }) =>
    run(async () => {
      await api("POST", "/api/setup", { token, name, email, password, timeZone });
      await api("POST", "/api/auth/sign-in/email", { email, password });
      location.replace("/");
    }),
  );
  return (
    <Form onSubmit={submit} className="space-y-4">
      <OtherProblems problems={problems} shown={[...INPUTS.map(({ name }) => name), "timeZone"]} />
      {INPUTS.map(({ name, ...input }) => (
        <TextField
          key={name}
          {...input}
          {...register(name)}
          label={t(name)}
          help={name === "password" && t("passwordHelp", passwordLength)}
          problems={problems}
          autoFocus={name === "name"}
        />
      ))}
      {asksTimeZone && <TimeZoneField value={timeZone} problems={problems} onChange={setTimeZone} />}
      <DisabledUntilHydrated>
        <Button type="submit" variant="primary" busy={busy} className="w-full">
          {t("createAdministrator")}
        </Button>
      </DisabledUntilHydrated>
    </Form>
  );
}
