"use client";

import { useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { queryOf, useApi } from "../../api";
import { allOf, asGroup, type Condition, type Group, rowsOf } from "../../conditions/condition";
import { ConditionBuilder } from "../../conditions/condition-builder";
import { BLANK, isFinished, rowAbout } from "../../conditions/edits";
import { namesAfter, type Scope } from "../../conditions/scope";
import { ShowsErrors } from "../../conditions/value-input";
import { narrowed, writeCondition } from "../../conditions/write-condition";
import { Problems } from "../../problems";
import { Button } from "../../ui/button";
import { Form } from "../../ui/form";
import { useAction } from "../../use-action";
import { RecordCount } from "../footer/record-count";
import { type ListScope, useSummary } from "../controller/use-summary";
import { CountedValue, CountedRecords } from "./facets";
import { useFilterScope } from "./use-filter-scope";

const TYPING_PAUSE_MS = 300;

interface FilterEditorProps {
  chip?: Condition;
  /** The field to start on, for a new chip. */
  fieldKey?: string;
  /** What the rest of a list's filter leaves, among which records are counted. */
  list: ListScope;
  /** Rows that must all hold become a chip each. */
  onApply(chips: Condition[]): void;
  onCancel(): void;
}

/** A formula that is half typed has no count, and Apply is what reports its faults. */
function Matches({ list, formula }: { list: ListScope; formula: string }): ReactNode {
  const filter = narrowed(list.filter, formula);
  const { summary, isLoading } = useSummary({ ...list, filter }, { pauseMs: TYPING_PAUSE_MS });
  const value = summary?.groups[0]?.count;
  return !isLoading && value !== undefined && <RecordCount count={{ value, exact: true }} />;
}

function FilterForm({
  scope,
  chip,
  fieldKey,
  list,
  onApply,
  onCancel,
}: FilterEditorProps & { scope: Scope }): ReactNode {
  const t = useTranslations("filters");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [value, setValue] = useState((): Group => {
    const field = namesAfter(scope).fields.find(({ key }) => key === fieldKey);
    return chip ? asGroup(chip) : allOf([field ? rowAbout([field], scope) : BLANK]);
  });
  const [showsErrors, setShowsErrors] = useState(false);
  const formula = writeCondition(value);

  // It arrives after the panel has opened, and so has to take the focus itself. A blank row opens its own menu.
  const rows = useRef<HTMLDivElement>(null);
  const isBlank = !chip && !fieldKey;
  useEffect(() => {
    if (!isBlank) rows.current?.querySelector<HTMLElement>("button, textarea")?.focus();
  }, [isBlank]);

  const apply = async (): Promise<void> => {
    setShowsErrors(true);
    if (!isFinished(value)) return;
    // Only the server knows whether a typed formula makes sense.
    if (rowsOf(value).some(({ kind }) => kind === "formula")) {
      await api("GET", `models/${list.modelKey}/records?fields=&${queryOf({ filter: formula, limit: "1" })}`);
    }
    onApply(value.joiner === "or" && value.parts.length > 1 ? [value] : value.parts);
  };
  const change = (changed: Group): void => {
    setValue(changed);
    if (isFinished(changed)) setShowsErrors(false);
  };
  // With nothing picked yet, the Escape that closes the menu of fields closes the whole editor.
  const leaveIfBlank = ({ key }: KeyboardEvent): void => {
    if (key === "Escape" && value.parts.every((part) => part === BLANK)) onCancel();
  };
  return (
    <Form onSubmit={() => run(apply)} className="space-y-2">
      <div ref={rows} onKeyDownCapture={leaveIfBlank}>
        <ShowsErrors value={showsErrors}>
          <CountedRecords value={list}>
            <ConditionBuilder scope={scope} Value={CountedValue} value={value} onChange={change} />
          </CountedRecords>
        </ShowsErrors>
      </div>
      <Problems problems={problems} />
      <div className="sticky -bottom-3 -mx-3 -mb-3 flex items-center justify-between gap-2 border-t bg-raised px-3 py-2">
        <span role="status" className="text-muted">
          {formula && isFinished(value) && <Matches list={list} formula={formula} />}
        </span>
        <Button type="submit" variant="primary" busy={busy}>
          {t("apply")}
        </Button>
      </div>
    </Form>
  );
}

export default function FilterEditor(props: FilterEditorProps): ReactNode {
  const t = useTranslations("inputs");
  const { scope, problems } = useFilterScope(props.list.modelKey);
  if (problems) return <Problems problems={problems} />;
  return scope ? <FilterForm {...props} scope={scope} /> : <p className="h-28 text-muted">{t("loading")}</p>;
}
