"use client";

import { ChevronDown, Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { Fragment, type ReactNode, useRef } from "react";
import { Button, IconButton } from "../ui/button";
import { ComparisonRow, type RowProps } from "./comparison-row";
import type { Condition, Group, Path } from "./condition";
import { BLANK } from "./edits";
import { FormulaRow } from "./formula-row";
import { type Scope, scopeInside } from "./scope";

interface ConditionBuilderProps extends Pick<RowProps<Group>, "scope" | "Value"> {
  value: Group;
  /** What the button says while there are no rows. */
  addLabel?: string;
  onChange(value: Group): void;
}

export const ADD_BUTTON = "h-7 px-1.5! font-normal";

/** The condition that related records must meet, indented under the row that names them. */
export function RelatedCondition({
  scope,
  set,
  ...props
}: Pick<ConditionBuilderProps, "value" | "onChange"> & { scope: Scope; set: Path }): ReactNode {
  const t = useTranslations("conditions");
  return (
    <div role="group" aria-label={t("onlyWhere")} className="ms-2 min-w-0 basis-full border-s-2 ps-2.5">
      {props.value.parts.length > 0 && <p className="mb-1.5 text-xs text-muted">{t("onlyWhere")}</p>}
      <ConditionBuilder {...props} scope={scopeInside(scope, set)} addLabel={t("onlyWhere")} />
    </div>
  );
}

function Part({ row, ...props }: RowProps<Condition>): ReactNode {
  const { scope, onChange } = props;
  if (row.kind === "formula") {
    return <FormulaRow scope={scope} text={row.text} onChange={(text) => onChange({ ...row, text })} />;
  }
  if (row.kind === "group") {
    return (
      <div className="min-w-0 grow rounded-lg border bg-panel p-2">
        <ConditionBuilder {...props} value={row} />
      </div>
    );
  }
  return (
    <>
      <ComparisonRow {...props} row={row} />
      {row.subject && row.where && (
        <RelatedCondition
          scope={scope}
          set={row.subject}
          value={row.where}
          onChange={(where) => onChange({ ...row, where, source: undefined })}
        />
      )}
    </>
  );
}

/** Rows joined by "and" or by "or". `readCondition` and `writeCondition` convert them from and to a formula. */
export function ConditionBuilder({ value, addLabel, onChange, ...props }: ConditionBuilderProps): ReactNode {
  const t = useTranslations("conditions");
  const addButton = useRef<HTMLButtonElement>(null);
  const { parts, joiner } = value;
  const other = joiner === "and" ? "or" : "and";
  const add = (part: Condition): void => onChange({ ...value, parts: [...parts, part] });
  const remove = (index: number): void => {
    addButton.current?.focus();
    onChange({ ...value, parts: parts.toSpliced(index, 1) });
  };
  const change = (index: number, part: Condition): void =>
    part.kind === "group" && part.parts.length === 0
      ? remove(index)
      : onChange({ ...value, parts: parts.with(index, part) });
  return (
    <div className="space-y-1.5">
      {parts.map((part, index) => (
        <Fragment key={index}>
          {index > 0 && (
            <div className="relative w-fit text-muted">
              <select
                aria-label={t("joiner")}
                className="block field-sizing-content h-6 cursor-pointer appearance-none rounded-md ps-2 pe-6 text-xs font-medium hover:bg-hover"
                value={joiner}
                onChange={() => onChange({ ...value, joiner: other })}
              >
                <option value="and">{t("and")}</option>
                <option value="or">{t("or")}</option>
              </select>
              <ChevronDown className="pointer-events-none absolute inset-e-1.5 top-1.5 size-3" />
            </div>
          )}
          <div role="group" aria-label={t("row", { number: index + 1 })} className="flex items-start gap-1">
            <div className="flex min-w-0 flex-1 flex-wrap items-start gap-1.5">
              <Part {...props} row={part} onChange={(changed) => change(index, changed)} />
            </div>
            <IconButton icon={X} label={t("remove")} onClick={() => remove(index)} />
          </div>
        </Fragment>
      ))}
      <div className="flex flex-wrap gap-x-1">
        <Button ref={addButton} variant="ghost" icon={Plus} className={ADD_BUTTON} onClick={() => add(BLANK)}>
          {(parts.length === 0 && addLabel) || t("add")}
        </Button>
        {parts.length > 0 && (
          <Button
            variant="ghost"
            icon={Plus}
            className={ADD_BUTTON}
            onClick={() => add({ kind: "group", joiner: other, parts: [BLANK] })}
          >
            {t("addGroup")}
          </Button>
        )}
      </div>
    </div>
  );
}
