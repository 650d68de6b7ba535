"use client";

import { Heading } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Text } from "@/lib/i18n/text";
import type { WordedProblem } from "@/lib/problems";
import type { Section } from "../../../conditions/menu";
import { isSet } from "../../../conditions/scope";
import { useViewerLocale } from "../../../locale";
import { useDesigner } from "../../designer-context";
import { TemplateEditor } from "../../formula/template-editor";
import { useFieldMenu } from "../../formula/use-field-menu";
import { useLanguages } from "../../naming/text-editor";
import { problemsIn } from "../problems";
import type { ControlsProps } from "./step-type";

type TextName = "subject" | "text";

interface StepTextsProps<Step> extends ControlsProps<Step> {
  /** The step's templates, with the lines that each starts with. */
  rows: Partial<Record<TextName, number>>;
}

/** A step's templates, in one of the site's languages at a time. */
export function StepTexts<Step extends Partial<Record<TextName, Text>>>(
  props: StepTextsProps<Step>,
): ReactNode {
  const { scope, value: step, rows, problems, onChange } = props;
  const t = useTranslations("workflow.steps");
  const { siteLanguage } = useDesigner();
  const names = new Intl.DisplayNames(useViewerLocale().language, { type: "language" });
  const tags = useLanguages();
  const [language, setLanguage] = useState(siteLanguage);
  const fields = useFieldMenu(scope.subject, scope.subject, { variables: scope.variables, offersOld: true });
  const menu = (insert: (formula: string) => void): Section[] => [
    { items: [{ id: "_title", label: t("recordTitle"), icon: Heading, pick: () => insert("_title") }] },
    ...fields.menu(insert, (field) => !["_id", "$old"].includes(field.key) && !isSet(field)),
  ];
  const errorOf = ([problem]: WordedProblem[]): string | undefined => {
    if (problem?.code === "step_text_missing") return t("textMissing");
    const isElsewhere = problem?.path && problem.path !== language;
    return isElsewhere ? `${names.of(problem.path)}: ${problem.message}` : problem?.message;
  };
  return (
    <>
      {tags.length > 1 && (
        <div role="group" aria-label={t("language")} className="flex flex-wrap gap-1">
          {tags.map((tag) => (
            <button
              key={tag}
              type="button"
              aria-pressed={tag === language}
              className="h-6 rounded-md px-2 text-xs text-muted hover:text-ink aria-pressed:bg-hover aria-pressed:text-ink"
              onClick={() => setLanguage(tag)}
            >
              {names.of(tag)}
            </button>
          ))}
        </div>
      )}
      {(Object.keys(rows) as TextName[]).map((name) => (
        <TemplateEditor
          key={name}
          label={t(`texts.${name}`)}
          language={language}
          rows={rows[name]}
          value={step[name]}
          error={errorOf(problemsIn(problems, name))}
          menu={menu}
          onChange={(text) => onChange({ ...step, [name]: text })}
        />
      ))}
    </>
  );
}
