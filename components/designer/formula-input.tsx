"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { useViewerLocale } from "../locale";
import { ProblemText } from "../problems";
import { Textarea } from "../ui/controls";
import { Labelled } from "../ui/labelled";

interface FormulaInputProps {
  label: string;
  help: string;
  value: string | undefined;
  /** The model that bare names belong to. */
  subject: Model | undefined;
  /** The model of `$record`, where it is another. */
  edited?: Model;
  required?: boolean;
  problem: WordedProblem | undefined;
  onChange(formula: string | undefined): void;
}

/** The formula around the place of a mistake. */
function Place({ text, position }: { text: string; position: number }): ReactNode {
  const [word = " "] = /^(\w+|[\s\S])/u.exec(text.slice(position)) ?? [];
  return (
    <code dir="ltr" className="mt-1 block whitespace-pre-wrap text-muted">
      {text.slice(Math.max(position - 30, 0), position)}
      <mark className="bg-danger-soft text-danger underline decoration-wavy">{word}</mark>
      {text.slice(position + word.length, position + word.length + 30)}
    </code>
  );
}

export function FormulaInput({
  label,
  help,
  value = "",
  subject,
  edited,
  required,
  problem,
  onChange,
}: FormulaInputProps): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const box = useRef<HTMLTextAreaElement>(null);
  const insert = (name: string): void => {
    if (!box.current) return;
    box.current.setRangeText(name, box.current.selectionStart, box.current.selectionEnd, "end");
    box.current.focus();
    onChange(box.current.value);
  };
  const optionsOf = (model: Model | undefined, prefix: string): ReactNode =>
    model && (
      <optgroup label={prefix ? t("thisRecord") : labelOf(model, locale)}>
        {model.fields.map((field) => (
          <option key={field.id} value={prefix + field.key}>
            {labelOf(field, locale)}
          </option>
        ))}
      </optgroup>
    );
  const inserter = !!subject?.fields.length && (
    <select
      aria-label={t("insertField")}
      value=""
      className="link -my-0.5 block field-sizing-content h-6 cursor-pointer appearance-none bg-page text-xs"
      onChange={({ target }) => insert(target.value)}
    >
      <option value="">{t("insertField")}</option>
      {optionsOf(subject, "")}
      {optionsOf(edited, "$record.")}
    </select>
  );
  const error = problem && (
    <>
      <ProblemText problem={problem} />
      {problem.position !== undefined && <Place text={value} position={problem.position} />}
    </>
  );
  return (
    <Labelled
      label={label}
      help={help}
      error={error}
      required={required}
      aside={inserter}
      className="col-span-full"
    >
      {(control) => (
        <Textarea
          {...control}
          ref={box}
          dir="ltr"
          rows={1}
          spellCheck={false}
          className="font-mono text-xs leading-4.5"
          value={value}
          onChange={({ target }) => onChange(target.value || undefined)}
        />
      )}
    </Labelled>
  );
}
