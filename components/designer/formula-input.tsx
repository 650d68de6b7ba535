"use client";

import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import type { Trial } from "@/lib/records/try-formula";
import { useApi } from "../api";
import { FieldValue } from "../fields/field-value";
import { useViewerLocale } from "../locale";
import { ProblemText } from "../problems";
import { Labelled } from "../ui/labelled";
import { patiently } from "../ui/patiently";
import { FieldInserter, FilterBuilder, TotalBuilder, UserMatcher } from "./builders";
import { useDesigner } from "./designer-context";

const CodeEditor = dynamic(() => patiently(() => import("./code-editor")), {
  ssr: false,
  loading: () => <div className="control" />,
});

const TYPING_PAUSE_MS = 300;

interface FormulaInputProps {
  label: string;
  help: string;
  value: string | undefined;
  /** The model that bare names belong to. */
  subject: Model | undefined;
  /** The model of `$record`, where it is another. */
  edited?: Model;
  /** Whether it is true or false, or gives a value. That decides which builder is offered. */
  gives: "condition" | "value";
  /** Whether the builders offer `$user`. */
  offersUser?: boolean;
  required?: boolean;
  problem: WordedProblem | undefined;
  onChange(formula: string | undefined): void;
}

/** What the formula comes to for a record that exists. */
function Result({ model, formula }: { model: Model; formula: string }): ReactNode {
  const t = useTranslations("designer");
  const api = useApi();
  const [trial, setTrial] = useState<Trial>();
  useEffect(() => {
    const asking = new AbortController();
    const ask = (): Promise<void> =>
      api<Trial>("POST", `models/${model.key}/formula`, { formula }, asking.signal).then(
        setTrial,
        () => void (asking.signal.aborted || setTrial(undefined)),
      );
    const timer = setTimeout(ask, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [api, model.key, formula]);
  return (
    trial?.record && (
      <p role="status" className="truncate">
        {t("resultFor", { title: trial.record.title })}{" "}
        <span className="font-medium text-ink">
          <FieldValue field={trial.field} value={trial.value} />
        </span>
      </p>
    )
  );
}

export function FormulaInput({
  label,
  help,
  value = "",
  subject,
  edited,
  gives,
  offersUser,
  required,
  problem,
  onChange,
}: FormulaInputProps): ReactNode {
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const append = (text: string): void => onChange(`${value}${/\S$/.test(value) ? " " : ""}${text}`);
  const narrow = (condition: string): void =>
    onChange(value.trim() ? `${/\bor\b/.test(value) ? `(${value})` : value} and ${condition}` : condition);
  const builders = subject && (
    <div className="-my-0.5 flex flex-wrap justify-end gap-x-3">
      {offersUser && <UserMatcher model={subject} onBuilt={narrow} />}
      {gives === "condition" ? (
        <FilterBuilder model={subject} onBuilt={narrow} />
      ) : (
        <TotalBuilder model={subject} onBuilt={append} />
      )}
      <FieldInserter model={subject} edited={edited} offersUser={offersUser} onBuilt={append} />
    </div>
  );
  const canBeTried = !edited && !problem && value.trim() !== "" && !value.includes("$user");
  const notes = (
    <>
      {subject && canBeTried && <Result model={subject} formula={value} />}
      <p>{help}</p>
    </>
  );
  return (
    <Labelled
      label={label}
      help={notes}
      error={problem && <ProblemText problem={problem} />}
      required={required}
      aside={builders}
      className="col-span-full"
    >
      {(control) => (
        <CodeEditor
          control={control}
          value={value}
          faultAt={problem?.position}
          vocabulary={subject && { catalog, subject, edited, locale }}
          onChange={(typed) => onChange(typed || undefined)}
        />
      )}
    </Labelled>
  );
}
