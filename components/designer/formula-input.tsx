"use client";

import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { writeFilter } from "../list/chips";
import { useViewerLocale } from "../locale";
import { ProblemText } from "../problems";
import { Labelled } from "../ui/labelled";
import { patiently } from "../ui/patiently";
import { FieldInserter, FilterBuilder, TotalBuilder, UserMatcher } from "./builders";
import { useDesigner } from "./designer-context";
import { FormulaResult, type NumberDisplay } from "./formula-result";

const CodeEditor = dynamic(() => patiently(() => import("./code-editor")), {
  ssr: false,
  loading: () => <div className="control" />,
});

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
  /** How a result that is a number is shown. */
  display?: NumberDisplay;
  required?: boolean;
  problem: WordedProblem | undefined;
  onChange(formula: string | undefined): void;
}

export function FormulaInput({
  label,
  help,
  value = "",
  subject,
  edited,
  gives,
  offersUser,
  display,
  required,
  problem,
  onChange,
}: FormulaInputProps): ReactNode {
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const append = (text: string): void => onChange(`${value}${/\S$/.test(value) ? " " : ""}${text}`);
  const narrow = (condition: string): void =>
    onChange(writeFilter([value.trim(), condition].filter(Boolean).map((formula) => ({ formula }))));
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
      {subject && canBeTried && <FormulaResult model={subject} formula={value} display={display} />}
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
