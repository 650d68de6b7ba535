"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { ValueKind } from "@/lib/fields/field-type";
import { numberFromText, numberToText } from "@/lib/i18n/numbers";
import { useViewerLocale } from "../../locale";
import { CheckboxRow, Input } from "../../ui/controls";
import { RecordPicker } from "../record-picker";
import { ShowsErrors } from "../value-input";
import type { Destination, Operand } from "./value";

interface LiteralProps<Kind> {
  operand: Extract<Operand, { kind: Kind }>;
  onChange(operand: Operand): void;
}

const FITTED = "field-sizing-content w-auto max-w-full min-w-16";

export function NumberLiteral({ operand: { digits, typed }, onChange }: LiteralProps<"number">): ReactNode {
  const t = useTranslations("conditions");
  const locale = useViewerLocale();
  const showsErrors = use(ShowsErrors);
  return (
    <Input
      aria-label={t("aNumber")}
      aria-invalid={showsErrors && digits === undefined}
      autoFocus={typed === ""}
      dir="ltr"
      className={`${FITTED} tabular-nums`}
      value={typed ?? numberToText(digits ?? "", locale)}
      onChange={({ target: { value } }) =>
        onChange({ kind: "number", typed: value, digits: numberFromText(value, locale) })
      }
    />
  );
}

export function TextLiteral({ operand: { text }, onChange }: LiteralProps<"text">): ReactNode {
  const t = useTranslations("conditions");
  return (
    <Input
      aria-label={t("someText")}
      autoFocus={text === ""}
      dir="auto"
      className={FITTED}
      value={text}
      onChange={({ target }) => onChange({ kind: "text", text: target.value })}
    />
  );
}

export function OptionsLiteral({
  options = [],
  operand: { keys },
  onChange,
}: LiteralProps<"options"> & Pick<Destination, "options">): ReactNode {
  const others = keys.filter((key) => !options.some((option) => option.key === key));
  const offered = [...options, ...others.map((key) => ({ key, label: key }))];
  const toggle = (toggled: string): void => {
    const chosen = offered.map(({ key }) => key).filter((key) => keys.includes(key) !== (key === toggled));
    onChange(chosen.length > 0 ? { kind: "options", keys: chosen } : { kind: "blank" });
  };
  return (
    <div className="flex flex-wrap gap-x-4">
      {offered.map(({ key, label }) => (
        <CheckboxRow key={key} checked={keys.includes(key)} onChange={() => toggle(key)}>
          {label}
        </CheckboxRow>
      ))}
    </div>
  );
}

interface RecordLiteralProps {
  targets: string[];
  id: string | undefined;
  onChange(operand: Operand): void;
}

export function RecordLiteral({ targets, id, onChange }: RecordLiteralProps): ReactNode {
  const t = useTranslations("conditions");
  const showsErrors = use(ShowsErrors);
  return (
    <div className="grow basis-40">
      <RecordPicker
        label={t("record")}
        error={showsErrors && !id ? t("recordMissing") : undefined}
        targets={targets}
        id={id}
        onChange={(picked) => onChange(picked ? { kind: "text", text: picked } : { kind: "record" })}
      />
    </div>
  );
}

const MOMENT_INPUTS = { date: "date", time: "time", datetime: "datetime-local" };

type MomentKind = keyof typeof MOMENT_INPUTS;

export const isMoment = (kind: ValueKind | undefined): kind is MomentKind =>
  kind !== undefined && kind in MOMENT_INPUTS;

/** A formula writes a date or a time as ISO text, which is also what the browser's own inputs hold. */
export function MomentLiteral({
  kind,
  operand: { text },
  onChange,
}: LiteralProps<"text"> & { kind: MomentKind }): ReactNode {
  const t = useTranslations("conditions");
  return (
    <Input
      type={MOMENT_INPUTS[kind]}
      aria-label={t(`fixed.${kind}`)}
      autoFocus={text === ""}
      className="w-auto max-w-full"
      value={text}
      onChange={({ target }) => onChange({ kind: "text", text: target.value })}
    />
  );
}
