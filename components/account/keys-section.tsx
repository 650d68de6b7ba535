"use client";

import { BookOpen, Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { useForm } from "react-hook-form";
import { KEY_SCOPES, type KeyScope } from "@/lib/access/key-scopes";
import type { ApiKey } from "@/lib/auth/api-keys";
import { useApi } from "../api";
import { OtherProblems, TextField } from "../auth/text-field";
import { Button, buttonStyle } from "../ui/button";
import { Select } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { Labelled } from "../ui/labelled";
import { ShownOnce } from "../ui/shown-once";
import { useAction } from "../use-action";
import { KeyExamples } from "./key-examples";
import { KeyList } from "./key-list";
import { Section } from "./section";

const LIFETIMES_IN_DAYS = [7, 30, 90, 365];

function afterDays(days: number): string {
  return new Date(Date.now() + days * 24 * 60 * 60 * 1000).toISOString();
}

function NewKeyDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useTranslations("account.keys");
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const { register, handleSubmit } = useForm<{ name: string; scope: KeyScope; days: string }>({
    defaultValues: { scope: "write" },
  });
  const [key, setKey] = useState<string>();
  const submit = handleSubmit(({ name, scope, days }) =>
    run(async () => {
      const expiresAt = days ? afterDays(Number(days)) : null;
      setKey((await api<{ key: string }>("POST", "keys", { name, scope, expiresAt })).key);
      router.refresh();
    }),
  );
  if (key) {
    return (
      <ShownOnce title={t("yours")} secret={key} usage={<KeyExamples secret={key} />} onClose={onClose}>
        {t("yoursBody")}
      </ShownOnce>
    );
  }
  return (
    <EditingDialog
      title={t("new")}
      place="center"
      isDirty={false}
      busy={busy}
      submitLabel={t("create")}
      onSubmit={submit}
      onClose={onClose}
    >
      <OtherProblems problems={problems} shown={["name"]} />
      <TextField {...register("name")} label={t("name")} help={t("nameHelp")} problems={problems} />
      <Labelled label={t("scope")} help={t("scopeHelp")}>
        {(control) => (
          <Select {...control} {...register("scope")}>
            {KEY_SCOPES.map((scope) => (
              <option key={scope} value={scope}>
                {t(`scopes.${scope}`)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      <Labelled label={t("expiry")}>
        {(control) => (
          <Select {...control} {...register("days")}>
            <option value="">{t("never")}</option>
            {LIFETIMES_IN_DAYS.map((days) => (
              <option key={days} value={days}>
                {t("afterDays", { days })}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
    </EditingDialog>
  );
}

export function KeysSection({ keys }: { keys: ApiKey[] }): ReactNode {
  const t = useTranslations("account.keys");
  const reference = useTranslations("reference");
  const router = useRouter();
  const [isAdding, setAdding] = useState(false);
  const actions = (
    <>
      <a href="/reference" className={buttonStyle("ghost")}>
        <BookOpen />
        {reference("title")}
      </a>
      <Button icon={Plus} onClick={() => setAdding(true)}>
        {t("new")}
      </Button>
    </>
  );
  return (
    <Section title={t("title")} about={t("about")} actions={actions}>
      <KeyList keys={keys} onRevoked={() => router.refresh()} />
      {isAdding && <NewKeyDialog onClose={() => setAdding(false)} />}
    </Section>
  );
}
