"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useForm } from "react-hook-form";
import { passwordLength } from "@/lib/auth/password";
import { useApi } from "../api";
import { Problems } from "../problems";
import { Awake } from "../ui/awake";
import { Button } from "../ui/button";
import { Input } from "../ui/controls";
import { Form } from "../ui/form";
import { Labelled } from "../ui/labelled";
import { useAction } from "../use-action";

const INPUTS = [
  { name: "name", type: "text", autoComplete: "name" },
  { name: "email", type: "email", autoComplete: "username" },
  { name: "password", type: "password", autoComplete: "new-password" },
] as const;

export function SetupForm({ token }: { token: string }): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const { register, handleSubmit } = useForm<Record<(typeof INPUTS)[number]["name"], string>>();
  const submit = handleSubmit(({ name, email, password }) =>
    run(async () => {
      await api("POST", "/api/setup", { token, name, email, password });
      await api("POST", "/api/auth/sign-in/email", { email, password });
      location.replace("/");
    }),
  );
  return (
    <Form onSubmit={submit} className="space-y-4">
      <Problems problems={problems.filter(({ path }) => !INPUTS.some(({ name }) => name === path))} />
      {INPUTS.map(({ name, ...input }) => (
        <Labelled
          key={name}
          label={t(name)}
          help={name === "password" && t("passwordHelp", passwordLength)}
          error={problems.find(({ path }) => path === name)?.message}
        >
          {(control) => <Input {...control} {...input} {...register(name)} autoFocus={name === "name"} />}
        </Labelled>
      ))}
      <Awake>
        <Button type="submit" variant="primary" busy={busy} className="w-full">
          {t("createAdministrator")}
        </Button>
      </Awake>
    </Form>
  );
}
