"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef, useState } from "react";
import { isUnfinished } from "@/lib/formula/error";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { parsed } from "../../conditions/read-path";
import type { Scope } from "../../conditions/scope";
import { type Suggestion, userMatches } from "../../conditions/suggestions";
import { ShowsErrors } from "../../conditions/value-input";
import type { NumberDisplay } from "../../conditions/values/number-display";
import { useViewerLocale } from "../../locale";
import { ProblemText } from "../../problems";
import { IconButton } from "../../ui/button";
import { type ControlProps, Labelled } from "../../ui/labelled";
import { retryImport } from "../../ui/retry-import";
import type { EditorHandle } from "./code-editor";
import { useDesigner } from "../designer-context";
import { FormulaResult } from "./formula-result";
import { BuiltCondition, BuiltValue, type Gives, isOnlyText } from "./built-formula";
import { BuiltRecords, type WantedRecords } from "./built-records";
import { FieldInserter } from "./field-inserter";
import { useVocabulary } from "./use-vocabulary";

const CodeEditor = dynamic(() => retryImport(() => import("./code-editor")), {
  ssr: false,
  loading: () => <div className="control" />,
});

interface FormulaInputProps {
  label: string;
  help?: string;
  /** Further help, for those who edit it as text. */
  example?: string;
  value: string | undefined;
  /** The model that bare names belong to. */
  subject: Model | undefined;
  /** The model of `$record`, where it is another. */
  edited?: Model;
  /** It decides which builder is shown. */
  gives: Gives;
  /** The field that its value goes into, if there is one. */
  result?: FieldBlueprint;
  /** Whether the builders offer `$user`. */
  offersUser?: boolean;
  offersRandom?: boolean;
  offersOld?: boolean;
  offersRecords?: boolean;
  /** For `records`: what they may be. Any records, unless given. */
  wanted?: WantedRecords;
  variables?: FieldView[];
  /** Gives conditions to add in one click. Unless given, they are those that tie a record to the user. */
  suggest?(scope: Scope): Suggestion[];
  /** How a result that is a number is shown. */
  display?: NumberDisplay;
  /** For one of many: it shows no sample result, and only a condition has a frame. */
  isCompact?: boolean;
  required?: boolean;
  problem?: WordedProblem;
  onChange(formula: string | undefined): void;
  /** Given where it is one of a list. */
  onRemove?(): void;
}

/** A formula, built by pointing or edited as text. */
export function FormulaInput(props: FormulaInputProps): ReactNode {
  const { label, help, example, value = "", subject, edited, gives, offersUser, variables, problem } = props;
  const { result, suggest = userMatches, display, required, offersRandom } = props;
  const t = useTranslations("conditions");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const vocabulary = useVocabulary();
  const editor = useRef<EditorHandle>(null);
  const scope = subject && {
    vocabulary,
    subject: subject.key,
    edited: edited?.key,
    offersUser,
    offersRandom,
    offersOld: props.offersOld,
    offersRecords: props.offersRecords,
    variables,
  };
  const [isText, setText] = useState(() => scope !== undefined && isOnlyText(value, scope, gives));
  const onChange = (formula: string): void => props.onChange(formula || undefined);

  const isBuilt = scope !== undefined && !isText;
  // The builder itself marks the unfinished parts.
  const isPartly = isBuilt && problem !== undefined && isUnfinished(problem);
  const draw = (control: ControlProps): ReactNode =>
    isBuilt ? (
      <div
        key={scope.subject}
        id={control.id}
        role="group"
        tabIndex={-1}
        aria-labelledby={control["aria-labelledby"]}
        aria-describedby={control["aria-describedby"]}
        className={clsx(
          "space-y-1.5 outline-none",
          (gives === "condition" || !props.isCompact) && "rounded-lg border p-2",
        )}
      >
        <ShowsErrors value={isPartly}>
          {gives === "condition" ? (
            <BuiltCondition scope={scope} formula={value} suggestions={suggest(scope)} onChange={onChange} />
          ) : gives === "value" ? (
            <BuiltValue scope={scope} formula={value} result={result} onChange={onChange} />
          ) : (
            <BuiltRecords scope={scope} formula={value} wanted={props.wanted} onChange={onChange} />
          )}
        </ShowsErrors>
      </div>
    ) : (
      <CodeEditor
        handle={editor}
        control={control}
        value={value}
        faultAt={problem?.position}
        vocabulary={subject && { catalog, subject, edited, locale, variables, offersOld: props.offersOld }}
        onChange={onChange}
      />
    );
  const tools = scope && (
    <div className="-my-0.5 flex flex-wrap justify-end gap-x-3">
      {isText && <FieldInserter scope={scope} onPick={(name) => editor.current?.insert(name)} />}
      <button type="button" className="link h-6 text-xs" onClick={() => setText(!isText)}>
        {t(isText ? "useBuilder" : "editAsText")}
      </button>
      {props.onRemove && (
        <IconButton
          icon={X}
          label={t("removeFormula", { label })}
          className="-ms-2 size-6!"
          onClick={props.onRemove}
        />
      )}
    </div>
  );
  const canBeTried =
    subject &&
    !props.isCompact &&
    !edited &&
    !problem &&
    parsed(value) &&
    !/\$(old|user|value)|\b[cu]uid\s*\(/.test(value);
  const shownExample = !isBuilt && example;
  const notes = (canBeTried || help || shownExample) && (
    <>
      {canBeTried && <FormulaResult model={subject} formula={value} display={display} />}
      {help && <p>{help}</p>}
      {shownExample && <p>{shownExample}</p>}
    </>
  );
  return (
    <Labelled
      label={label}
      help={notes}
      error={isPartly ? t("unfinished") : problem && <ProblemText problem={problem} />}
      required={required}
      aside={tools}
      className="col-span-full"
    >
      {draw}
    </Labelled>
  );
}
