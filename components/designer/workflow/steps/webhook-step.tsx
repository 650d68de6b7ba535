"use client";

import { Webhook } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { WebhookView } from "@/lib/messages/webhooks";
import { useApi } from "../../../api";
import { Input, Select } from "../../../ui/controls";
import { Labelled } from "../../../ui/labelled";
import { problemsIn } from "../problems";
import type { ControlsProps, StepOf, StepType } from "./step-type";

/** No key has a space. */
const OTHER = " ";

/** Undefined until they are known. They are asked for again when the user comes back from adding one in another tab. */
function useEndpoints(): WebhookView[] | undefined {
  const api = useApi();
  const [endpoints, setEndpoints] = useState<WebhookView[]>();
  useEffect(() => {
    const asking = new AbortController();
    const { signal } = asking;
    const load = (): Promise<void> =>
      api<{ items: WebhookView[] }>("GET", "webhooks", undefined, signal).then(
        ({ items }) => setEndpoints(items),
        // A key can still be typed.
        () => void (signal.aborted || setEndpoints((known) => known ?? [])),
      );
    void load();
    window.addEventListener("focus", load, { signal });
    return () => asking.abort();
  }, [api]);
  return endpoints;
}

function WebhookControls({ value: step, problems, onChange }: ControlsProps<StepOf<"webhook">>): ReactNode {
  const t = useTranslations("workflow.steps");
  const choose = useTranslations("conditions")("choose");
  const endpoints = useEndpoints();
  const [choseOther, setChoseOther] = useState(false);
  if (!endpoints) return <div aria-busy className="h-20" />;

  const known = endpoints.find(({ key }) => key === step.webhook);
  const isTyped = choseOther || endpoints.length === 0 || (step.webhook !== "" && !known);
  const [problem] = problemsIn(problems, "webhook");
  const error = problem && (step.webhook ? problem.message : t("endpointMissing"));
  const help = (
    <p>
      {known ? <bdi>{known.url}</bdi> : isTyped && t("endpointLacking")}{" "}
      <a href="/settings/webhooks" target="_blank" className="link underline">
        {t("manageEndpoints")}
      </a>
    </p>
  );
  return (
    <>
      {endpoints.length > 0 && (
        <Labelled label={t("endpoint")} help={!isTyped && help} error={!isTyped && error}>
          {(control) => (
            <Select
              {...control}
              value={isTyped ? OTHER : step.webhook}
              onChange={({ target }) => {
                setChoseOther(target.value === OTHER);
                onChange({ ...step, webhook: target.value.trim() });
              }}
            >
              {!known && !isTyped && <option value="">{choose}</option>}
              {endpoints.map(({ key }) => (
                <option key={key}>{key}</option>
              ))}
              <option value={OTHER}>{t("otherEndpoint")}</option>
            </Select>
          )}
        </Labelled>
      )}
      {isTyped && (
        <Labelled label={t("endpointKey")} help={help} error={error}>
          {(control) => (
            <Input
              {...control}
              dir="ltr"
              spellCheck={false}
              className="font-mono text-xs"
              value={step.webhook}
              onChange={({ target }) => {
                setChoseOther(true);
                onChange({ ...step, webhook: target.value });
              }}
            />
          )}
        </Labelled>
      )}
    </>
  );
}

export const webhookStep: StepType<StepOf<"webhook">> = {
  icon: Webhook,
  blank: { webhook: "" },
  properties: ["webhook"],
  Controls: WebhookControls,
  objectOf: (step) => step.webhook,
};
