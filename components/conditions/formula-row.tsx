"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import { Textarea } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { namesAfter, type Scope } from "./scope";
import { ShowsErrors } from "./value-input";

interface FormulaRowProps {
  scope: Scope;
  text: string;
  onChange(text: string): void;
}

/** A part that is typed, among parts that are built. */
export function FormulaRow({ scope, text, onChange }: FormulaRowProps): ReactNode {
  const t = useTranslations("conditions");
  const showsErrors = use(ShowsErrors);
  const keys = namesAfter(scope).fields.map(({ key }) => key);
  return (
    <Labelled
      label={t("formula")}
      hidesLabel
      error={showsErrors && !text.trim() && t("formulaMissing")}
      help={t("formulaHelp", { keys: keys.join(", ") })}
      className="grow basis-48"
    >
      {(control) => (
        <Textarea
          {...control}
          dir="ltr"
          autoFocus={!text}
          spellCheck={false}
          className="font-mono text-xs leading-4.5"
          value={text}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Labelled>
  );
}
