"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import { allOf, endOf, type Group, type Path } from "../../conditions/condition";
import { RelatedCondition } from "../../conditions/condition-builder";
import { MenuPicker } from "../../conditions/menu-picker";
import { readSet } from "../../conditions/read-condition";
import { parsed, readPath } from "../../conditions/read-path";
import { isSet, type Scope } from "../../conditions/scope";
import { iconOf, usePathMenu } from "../../conditions/use-path-menu";
import { useWords } from "../../conditions/use-words";
import { ShowsErrors } from "../../conditions/value-input";
import { writeSet } from "../../conditions/write-condition";
import { useDesigner } from "../designer-context";
import { useBuilt } from "./use-built";

interface Records {
  path: Path;
  where: Group;
}

interface BuiltRecordsProps {
  scope: Scope;
  formula: string;
  onChange(formula: string): void;
}

/** Undefined for a formula that the builder has no controls for. */
export function readRecords(formula: string, scope: Scope, timeZone: string): Records | undefined {
  const syntax = parsed(formula);
  const path = readPath(formula, syntax, scope);
  return path ? { path, where: allOf([]) } : readSet({ formula, scope, timeZone }, syntax);
}

/** Picks a record, or related records and a condition on them. */
export function BuiltRecords({ scope, formula, onChange }: BuiltRecordsProps): ReactNode {
  const t = useTranslations("conditions");
  const { timeZone } = useDesigner().catalog;
  const words = useWords();
  // The record itself is offered as `$record`, which reads better than its `_id`.
  const self = scope.vocabulary(scope.subject)?.self;
  const itself = self && !scope.edited ? [{ ...self, key: "$record" }] : [];
  const pathMenu = usePathMenu(scope);
  const showsErrors = use(ShowsErrors);
  const [value, change] = useBuilt(
    formula,
    (text) => readRecords(text, scope, timeZone),
    (records) => (records ? writeSet(records.path, records.where) : ""),
    onChange,
  );
  const onPick = (path: Path): void => change({ path, where: allOf([]) });
  const accepts = (path: Path): boolean =>
    isSet(endOf(path)) || (endOf(path).valueType === "reference" && path[0].key !== "_id");
  const leading = itself.map((field) => ({
    id: field.key,
    label: words.step(field),
    icon: iconOf([field]),
    pick: () => onPick([field]),
  }));
  return (
    <div className="flex flex-wrap items-start gap-1.5">
      <MenuPicker
        label={t("args.records")}
        text={value ? words.path(value.path) : t("choose")}
        isMuted={!value}
        error={showsErrors && !value ? t("recordsMissing") : undefined}
        menu={() => [{ items: leading }, ...pathMenu({ accepts, onPick, followsSets: true })]}
      />
      {value && isSet(endOf(value.path)) && (
        <RelatedCondition
          scope={scope}
          set={value.path}
          value={value.where}
          onChange={(where) => change({ ...value, where })}
        />
      )}
    </div>
  );
}
