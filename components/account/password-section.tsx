"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useForm } from "react-hook-form";
import { passwordLength } from "@/lib/auth/passwords/length";
import { useApi } from "../api";
import { OtherProblems, TextField } from "../auth/text-field";
import { Button } from "../ui/button";
import { EditingDialog } from "../ui/editing-dialog";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { Section } from "./section";

function ChangeDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslations("account.password");
  const help = useTranslations("auth")("passwordHelp", passwordLength);
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const { register, handleSubmit } = useForm<{ current: string; password: string }>();
  const submit = handleSubmit((passwords) =>
    run(async () => {
      await api("POST", "me/password", passwords);
      toast(t("changed"));
      router.refresh();
      onClose();
    }),
  );
  return (
    <EditingDialog
      title={t("change")}
      place="center"
      isDirty={false}
      busy={busy}
      onSubmit={submit}
      onClose={onClose}
    >
      <OtherProblems problems={problems} shown={["current", "password"]} />
      <TextField
        {...register("current")}
        label={t("current")}
        problems={problems}
        type="password"
        autoComplete="current-password"
      />
      <TextField
        {...register("password")}
        label={t("new")}
        help={help}
        problems={problems}
        type="password"
        autoComplete="new-password"
      />
    </EditingDialog>
  );
}

export function PasswordSection({ hasPassword }: { hasPassword: boolean }): ReactNode {
  const t = useTranslations("account.password");
  const [isChanging, setChanging] = useState(false);
  return (
    <Section
      title={t("title")}
      about={t(hasPassword ? "about" : "none")}
      actions={hasPassword && <Button onClick={() => setChanging(true)}>{t("change")}</Button>}
    >
      {isChanging && <ChangeDialog onClose={() => setChanging(false)} />}
    </Section>
  );
}
