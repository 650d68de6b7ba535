"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useForm } from "react-hook-form";
import { passwordLength } from "@/lib/auth/passwords/length";
import type { WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../api";
import { Problems } from "../problems";
import { Button, buttonStyle } from "../ui/button";
import { Form } from "../ui/form";
import { Notice } from "../ui/notice";
import { SignInForm } from "./sign-in-form";
import { SignOnLink } from "./sign-on-link";
import { OtherProblems, TextField } from "./text-field";
import { useSignIn } from "./use-sign-in";

interface OpenLink {
  token: string;
  email: string;
}

function Choice({ token, email, provider }: OpenLink & { provider?: string }): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const { awaitsCode, busy, problems, run, sendPassword } = useSignIn(() => location.replace("/"));
  const [isSet, setIsSet] = useState(false);
  const { register, handleSubmit } = useForm<{ password: string }>();
  const submit = handleSubmit(({ password }) =>
    run(async () => {
      await api("POST", "/api/auth/set-password", { token, password });
      setIsSet(true);
      await sendPassword(email, password);
    }),
  );
  // The link is used up by now, so whatever remains is an ordinary sign-in.
  if (awaitsCode || (isSet && problems.length > 0 && !busy)) {
    return (
      <>
        <Notice tone="info">{t("passwordSet")}</Notice>
        <SignInForm email={email} destination="/" startsAtCode={awaitsCode} />
      </>
    );
  }
  return (
    <Form onSubmit={submit} className="space-y-4">
      <OtherProblems problems={problems} shown={["password"]} />
      <TextField name="email" label={t("email")} value={email} autoComplete="username" readOnly />
      <TextField
        {...register("password")}
        label={t("password")}
        help={t("passwordHelp", passwordLength)}
        problems={problems}
        type="password"
        autoComplete="new-password"
        autoFocus
      />
      <div className="flex flex-col gap-2">
        <Button type="submit" variant="primary" busy={busy}>
          {t("setPassword")}
        </Button>
        {provider && <SignOnLink provider={provider} destination="/" />}
      </div>
    </Form>
  );
}

/** The token is in the address's fragment, which only the browser sees. */
export function SetPasswordForm({ provider }: { provider?: string }): ReactNode {
  const t = useTranslations("auth");
  const api = useApi();
  const [link, setLink] = useState<OpenLink | WordedProblem[]>();
  const lookUp = useEffectEvent(() => {
    const token = location.hash.slice(1);
    api<{ email: string }>("POST", "/api/auth/password-link", { token }).then(
      ({ email }) => setLink({ token, email }),
      (error) => setLink(problemsOf(error)),
    );
  });
  useEffect(() => {
    lookUp();
    addEventListener("hashchange", lookUp);
    return () => removeEventListener("hashchange", lookUp);
  }, []);

  if (!link) {
    return (
      <p role="status" className="text-center text-muted">
        {t("checkingLink")}
      </p>
    );
  }
  if (!Array.isArray(link)) return <Choice key={link.token} {...link} provider={provider} />;
  return (
    <>
      <Problems problems={link} />
      <a href="/login" className={clsx(buttonStyle(), "w-full")}>
        {t("signIn")}
      </a>
    </>
  );
}
