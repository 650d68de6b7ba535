"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { MailChoices } from "@/lib/messages/inbox/mail";
import { useApi } from "../api";
import { Problems } from "../problems";
import { CheckboxRow } from "../ui/controls";
import { Notice } from "../ui/notice";
import { useAction } from "../use-action";
import { Section } from "./section";

const CHOICES = ["mentions", "notifications", "followed"] as const;

/** Which messages also come by mail. Each choice is saved as it is made. */
export function MailSection({ saved, isSetUp }: { saved: MailChoices; isSetUp: boolean }): ReactNode {
  const t = useTranslations("inbox.mail");
  const api = useApi();
  const { problems, run } = useAction();
  const [choices, setChoices] = useState(saved);
  const choose = (name: keyof MailChoices, isOn: boolean): Promise<void> => {
    const show = (value: boolean): void => setChoices((old) => ({ ...old, [name]: value }));
    show(isOn);
    return run(() =>
      api("PATCH", "inbox/mail", { [name]: isOn }).catch((error: unknown) => {
        show(!isOn);
        throw error;
      }),
    );
  };
  return (
    <Section title={t("title")} about={t("about")}>
      {!isSetUp && <Notice tone="info">{t("notSetUp")}</Notice>}
      <Problems problems={problems} />
      <div>
        {CHOICES.map((name) => (
          <CheckboxRow
            key={name}
            checked={choices[name]}
            onChange={({ target }) => choose(name, target.checked)}
          >
            {t(`choices.${name}`)}
          </CheckboxRow>
        ))}
      </div>
    </Section>
  );
}
