"use client";

import { Lightbulb } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { endOf, type Group, type Path, rowsOf } from "./condition";
import { ConditionText } from "./condition-text";
import type { Scope } from "./scope";
import type { Suggestion } from "./suggestions";
import { useWords } from "./use-words";
import { writeCondition } from "./write-condition";

interface SuggestionListProps {
  scope: Scope;
  suggestions: Suggestion[];
  value: Group;
  onChange(value: Group): void;
}

const MAX_SHOWN = 4;

/** "Only contacts of this project’s customer". */
function NarrowingText({ scope, suggestion }: { scope: Scope; suggestion: Suggestion }): ReactNode {
  const t = useTranslations("conditions.suggest");
  const { noun } = useWords();
  const { subject, operator, against } = suggestion;
  const phrase = ([record, ...steps]: Path): string =>
    steps.reduce(
      (owner, { label }) => t("possessive", { owner, field: noun(label) }),
      t("thisRecord", { model: noun(record.label) }),
    );
  const field = endOf(subject).label;
  const records = noun(scope.vocabulary(scope.subject)?.self.targets[0]?.plural ?? "");
  const theirs = phrase(against);
  if (operator === "isNot") return t("other", { theirs });
  return field === endOf(against).label
    ? t("of", { records, theirs })
    : t("whose", { records, field, theirs });
}

/** Conditions to add in one click, without those that are there already. */
export function SuggestionList({ scope, suggestions, value, onChange }: SuggestionListProps): ReactNode {
  const t = useTranslations("conditions.suggest");
  const present = rowsOf(value).map(writeCondition);
  const open = suggestions.filter((suggestion) => !present.includes(writeCondition(suggestion)));
  const kept = value.joiner === "and" || value.parts.length < 2 ? value.parts : [value];
  return (
    open.length > 0 && (
      <div role="group" aria-label={t("title")} className="flex flex-wrap gap-1.5">
        {open.slice(0, MAX_SHOWN).map((suggestion) => (
          <button
            key={writeCondition(suggestion)}
            type="button"
            className="flex min-h-7 items-center gap-1.5 rounded-md bg-accent-soft px-2 py-1 text-start hover:text-accent"
            onClick={({ currentTarget }) => {
              // The button is about to disappear, so the focus is moved first.
              currentTarget.parentElement?.closest<HTMLElement>("[tabindex]")?.focus();
              onChange({ kind: "group", joiner: "and", parts: [...kept, suggestion] });
            }}
          >
            <Lightbulb className="text-accent" />
            <span className="min-w-0">
              {suggestion.against[0].key === "$record" ? (
                <NarrowingText scope={scope} suggestion={suggestion} />
              ) : (
                <ConditionText condition={suggestion} />
              )}
            </span>
          </button>
        ))}
      </div>
    )
  );
}
