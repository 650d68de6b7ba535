"use client";

import { Send } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { TestResult } from "@/lib/messages/deliveries/send-test";
import { useApi } from "../api";
import { OtherProblems, TextField } from "../auth/text-field";
import { TestOutcome } from "../deliveries/test-outcome";
import { Button } from "../ui/button";
import { DisabledUntilHydrated } from "../ui/disabled-until-hydrated";
import { Form } from "../ui/form";
import { useAction } from "../use-action";

export function TestForm({ ownAddress }: { ownAddress: string }): ReactNode {
  const t = useTranslations("mail");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [to, setTo] = useState(ownAddress);
  const [result, setResult] = useState<TestResult>();
  const send = (): void => {
    setResult(undefined);
    void run(async () => setResult(await api<TestResult>("POST", "mail/test", { to })));
  };
  return (
    <Form onSubmit={() => busy || send()} className="space-y-3">
      <div className="max-w-sm">
        <TextField
          name="to"
          type="email"
          label={t("testTo")}
          problems={problems}
          value={to}
          onChange={({ target }) => setTo(target.value)}
        />
      </div>
      <div>
        <DisabledUntilHydrated>
          <Button type="submit" icon={Send} busy={busy}>
            {t("test")}
          </Button>
        </DisabledUntilHydrated>
      </div>
      <OtherProblems problems={problems} shown={["to"]} />
      {result && <TestOutcome result={result}>{t("tested")}</TestOutcome>}
    </Form>
  );
}
