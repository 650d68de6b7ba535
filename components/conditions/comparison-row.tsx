"use client";

import { Pencil, SquareFunction } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ComponentType, type ReactNode, use } from "react";
import { Select } from "../ui/controls";
import { type Comparison, type Condition, needsValue, type Operator } from "./condition";
import { canCompare, operatorsOf, type Row, rowAbout, withAgainst, withOperator } from "./edits";
import type { Section } from "./menu";
import { MenuPicker } from "./menu-picker";
import type { Scope } from "./scope";
import { iconOf, usePathMenu } from "./use-path-menu";
import { useWords } from "./use-words";
import { ShowsErrors, ValueInput, type ValueInputProps } from "./value-input";

export interface RowProps<Part> {
  scope: Scope;
  /** Replaces `ValueInput`. A list uses this to show the number of records for each value. */
  Value?: ComponentType<ValueInputProps>;
  row: Part;
  onChange(row: Condition): void;
}

function RightSide({ scope, row, Value = ValueInput, onChange }: RowProps<Row>): ReactNode {
  const t = useTranslations("conditions");
  const words = useWords();
  const pathMenu = usePathMenu(scope);
  const { against } = row;
  const others = pathMenu({
    accepts: (path) => canCompare(scope, row, path),
    onPick: (path) => onChange(withAgainst(row, path)),
    leadsWithVariables: true,
  });
  const byValue = {
    id: "a value",
    label: t("aValue"),
    icon: Pencil,
    pick: () => onChange(withAgainst(row, undefined)),
  };
  return (
    <>
      {(against || others.some(({ items }) => items.length > 0)) && (
        <MenuPicker
          label={t("compareWith")}
          text={against ? words.path(against) : t("aValue")}
          isMuted={!against}
          menu={() => [{ items: [byValue] }, ...others]}
        />
      )}
      {!against && <Value row={row} onChange={onChange} />}
    </>
  );
}

/** One row: a field, an operator for its type, and what it is compared with. */
export function ComparisonRow(props: RowProps<Comparison>): ReactNode {
  const { scope, onChange } = props;
  const t = useTranslations("conditions");
  const words = useWords();
  const pathMenu = usePathMenu(scope);
  const showsErrors = use(ShowsErrors);
  const { subject } = props.row;
  const row = subject && { ...props.row, subject };
  const menu = (): Section[] => [
    ...pathMenu({
      accepts: ([{ key }]) => !key.endsWith("()"),
      onPick: (path) => onChange(rowAbout(path, scope)),
    }),
    {
      items: [
        {
          id: "a formula",
          label: t("byFormula"),
          icon: SquareFunction,
          pick: () => onChange({ kind: "formula", text: "" }),
        },
      ],
    },
  ];
  return (
    <>
      <MenuPicker
        label={t("field")}
        text={subject ? words.path(subject) : t("chooseField")}
        icon={subject && iconOf(subject)}
        isMuted={!subject}
        startsOpen={!subject}
        error={showsErrors && !subject ? t("fieldMissing") : undefined}
        menu={menu}
      />
      {row && (
        <Select
          aria-label={t("operator")}
          className="*:field-sizing-content"
          value={row.operator}
          onChange={({ target }) => onChange(withOperator(row, target.value as Operator))}
        >
          {operatorsOf(row, scope).map((name) => (
            <option key={name} value={name}>
              {words.operator(row.subject, name)}
            </option>
          ))}
        </Select>
      )}
      {row && needsValue(row.operator) && <RightSide {...props} row={row} />}
    </>
  );
}
