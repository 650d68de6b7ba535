"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import { hasDate } from "@/lib/fields/traits";
import { labelOf } from "@/lib/i18n/text";
import type { Field, Model } from "@/lib/models/definitions";
import { useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { useViewerLocale } from "../../locale";
import { Input, Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { FormulaInput } from "../formula/formula-input";
import { readRestart, type Restart, TODAY, writeRestart } from "./restarts";
import type { FieldDraft } from "./use-field-draft";

interface Props {
  model: Model;
  /** Absent for a new one. */
  field?: Field;
  editor: FieldDraft;
}

/** The settings that these controls stand for. */
export const PREFIX_SETTINGS = ["prefix", "prefixFormula"];

const RESTARTS = ["never", "year", "month", "other"] as const;
const TYPING_PAUSE_MS = 300;

function NextNumber({ model, field, editor: { draft } }: Props): ReactNode {
  const t = useTranslations("numbering");
  const api = useApi();
  const [number, setNumber] = useState<string | null>();
  const { prefix, prefixFormula, start, pad } = draft;
  const key = field?.key;
  useEffect(() => {
    const settings = { field: key, prefix, prefixFormula, start, pad };
    return askAfter(TYPING_PAUSE_MS, (signal) =>
      api<{ number: string | null }>("POST", `models/${model.key}/next-number`, settings, signal).then(
        (answer) => setNumber(answer.number),
        () => void (signal.aborted || setNumber(undefined)),
      ),
    );
  }, [api, model.key, key, prefix, prefixFormula, start, pad]);
  return (
    <p
      role="status"
      className="col-span-full flex min-h-9 items-center gap-2 rounded-lg bg-panel px-3 text-muted"
    >
      {t("next")}{" "}
      {number === null ? (
        t("depends")
      ) : (
        <bdi className="truncate font-medium text-ink tabular-nums">{number}</bdi>
      )}
    </p>
  );
}

/** A sequence's prefix, and when it starts again. */
export function SequenceControls(props: Props): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { model, editor } = props;
  const { draft, check, set } = editor;
  const formula = draft.prefixFormula as string | undefined;
  const [isOther, setOther] = useState(formula !== undefined && !readRestart(formula));
  const restart = formula && !isOther ? readRestart(formula) : undefined;
  const lead = restart?.lead ?? String(draft.prefix ?? "");
  const problem = check.problemAt("prefixFormula");

  const setRestart = (change: Partial<Restart>): void =>
    set({
      prefix: undefined,
      prefixFormula: writeRestart({ every: "year", date: TODAY, ...restart, lead, ...change }),
    });
  const setLead = (text: string): void =>
    restart ? setRestart({ lead: text }) : set({ prefix: text || undefined, prefixFormula: undefined });
  const choose = (choice: string): void => {
    setOther(choice === "other");
    if (choice === "year" || choice === "month") setRestart({ every: choice });
    else if (choice === "never") set({ prefix: lead || undefined, prefixFormula: undefined });
  };
  return (
    <>
      <NextNumber {...props} />
      {!isOther && (
        <Labelled
          label={t("settings.prefix.label")}
          help={t("settings.prefix.help")}
          error={(check.problemAt("prefix") ?? problem)?.message}
        >
          {(control) => (
            <Input {...control} dir="auto" value={lead} onChange={({ target }) => setLead(target.value)} />
          )}
        </Labelled>
      )}
      <Labelled label={t("numbering.restart")}>
        {(control) => (
          <Select
            {...control}
            value={isOther ? "other" : (restart?.every ?? "never")}
            onChange={({ target }) => choose(target.value)}
          >
            {RESTARTS.map((choice) => (
              <option key={choice} value={choice}>
                {t(`numbering.restarts.${choice}`)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      {restart && (
        <Labelled label={t("numbering.date")} className="col-span-full">
          {(control) => (
            <Select
              {...control}
              value={restart.date}
              onChange={({ target }) => setRestart({ date: target.value })}
            >
              <option value={TODAY}>{t("numbering.today")}</option>
              {model.fields
                .filter(({ key, type }) => hasDate(type) || key === restart.date)
                .map((date) => (
                  <option key={date.id} value={date.key}>
                    {labelOf(date, locale)}
                  </option>
                ))}
            </Select>
          )}
        </Labelled>
      )}
      {isOther && (
        <FormulaInput
          label={t("settings.prefixFormula.label")}
          help={t("settings.prefixFormula.help")}
          subject={model}
          gives="value"
          result={{ key: draft.key, type: "text" }}
          value={formula}
          problem={problem}
          onChange={(prefixFormula) => set({ prefixFormula, prefix: undefined })}
        />
      )}
    </>
  );
}
