"use client";

import clsx from "clsx";
import { CircleCheck, CircleSlash, LoaderCircle } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { parseJson, stringifyJson } from "@/lib/json";
import type { AutomationBlueprint } from "@/lib/models/automations";
import type { Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import type { WordedProblem } from "@/lib/problems";
import type { AutomationTrial, Effect } from "@/lib/workflows/automations/trial";
import { problemsOf, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { RecordPicker } from "../../conditions/record-picker";
import { Problems } from "../../problems";
import { useDesigner } from "../designer-context";
import { stepType } from "../workflow/steps/step-types";
import { takenAutomationKeys } from "./automations";

const TYPING_PAUSE_MS = 400;

function EffectLine({ effect }: { effect: Effect }): ReactNode {
  const t = useTranslations("workflow.trial");
  const format = useFormatter();
  const { icon: Icon } = stepType(effect.kind);
  const names =
    "record" in effect ? { model: effect.model, title: effect.record.title } : { to: format.list(effect.to) };
  return (
    <li className="flex gap-2 px-3 py-2">
      <Icon className="mt-0.5 text-muted" />
      <div className="min-w-0 flex-1">
        <p>{t(`effects.${effect.kind}`, { model: "", title: "", to: "", ...names })}</p>
        {"values" in effect ? (
          <dl className="grid grid-cols-[fit-content(50%)_1fr] gap-x-3 text-xs/5">
            {effect.values.map(({ label, text }, index) => (
              <div key={index} className="contents">
                <dt className="text-muted">{label}</dt>
                <dd>
                  <bdi>{text || t("empty")}</bdi>
                </dd>
              </div>
            ))}
          </dl>
        ) : (
          <p className="own-direction text-xs/5 whitespace-pre-line text-muted">{effect.text}</p>
        )}
      </div>
    </li>
  );
}

function Outcome({ trial, when }: { trial: AutomationTrial; when: string | undefined }): ReactNode {
  const t = useTranslations("workflow.trial");
  const { met, effects, errors } = trial;
  const Icon = met ? CircleCheck : CircleSlash;
  const verdict = !when ? "always" : met ? "met" : when.includes("$old") ? "needsEdit" : "unmet";
  return (
    <>
      <p role="status" className="flex gap-2">
        <Icon className={clsx("mt-0.5", met ? "text-accent" : "text-muted")} />
        {t(`verdicts.${verdict}`)}
      </p>
      {effects.length > 0 && (
        <ul className="divide-y rounded-lg border">
          {effects.map((effect, index) => (
            <EffectLine key={index} effect={effect} />
          ))}
        </ul>
      )}
      {effects.length + errors.length === 0 && <p className="ps-6 text-muted">{t("noEffects")}</p>}
      <Problems problems={errors} />
    </>
  );
}

interface TrialProps {
  model: Model;
  automation: AutomationBlueprint;
  isFinished: boolean;
}

/** What an automation would do to one record, as it stands in the editor. */
export function Trial({ model, automation, isFinished }: TrialProps): ReactNode {
  const t = useTranslations("workflow.trial");
  const api = useApi();
  const { catalog } = useDesigner();
  const section = useRef<HTMLElement>(null);
  const [record, setRecord] = useState<string>();
  const [answer, setAnswer] = useState<{
    request: string;
    trial?: AutomationTrial;
    problems?: WordedProblem[];
  }>();
  // Under a free key, so that nothing of the saved one is merged into it.
  const key = suggestKey(automation.key, takenAutomationKeys(catalog, model), "automation");
  const request = record && isFinished && stringifyJson({ record, automation: { ...automation, key } });
  useEffect(() => {
    if (!request) return;
    return askAfter(TYPING_PAUSE_MS, (signal) =>
      api<AutomationTrial>("POST", `models/${model.key}/automations/try`, parseJson(request), signal).then(
        (trial) => setAnswer({ request, trial }),
        (error) => void (signal.aborted || setAnswer({ request, problems: problemsOf(error) })),
      ),
    );
  }, [api, model.key, request]);

  // The answer lies below the picker, which is the last thing in the drawer. While the user edits above, it stays put.
  useEffect(() => {
    if (section.current?.contains(document.activeElement)) {
      section.current.scrollIntoView({ block: "nearest" });
    }
  }, [answer]);

  const isWaiting = Boolean(request) && answer?.request !== request;
  return (
    <section ref={section} aria-label={t("title")} className="scroll-mb-5 space-y-2">
      <div>
        <h3 className="font-medium">{t("title")}</h3>
        <p className="text-xs text-muted">{t("help")}</p>
      </div>
      <RecordPicker label={t("title")} targets={[model.key]} id={record} onChange={setRecord} />
      {record && !isFinished && <p className="text-muted">{t("unfinished")}</p>}
      {request && (
        <div aria-busy={isWaiting} className="space-y-2 transition-opacity aria-busy:opacity-60">
          {!answer && <LoaderCircle className="animate-spin text-muted" />}
          <Problems problems={answer?.problems ?? []} />
          {answer?.trial && <Outcome trial={answer.trial} when={automation.when} />}
        </div>
      )}
    </section>
  );
}
