"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { ValueKind } from "@/lib/fields/field-type";
import { numberFromText, numberToText } from "@/lib/i18n/numbers";
import { useViewerLocale } from "../../locale";
import { Input } from "../../ui/controls";
import { ShowsErrors } from "../value-input";
import type { Operand } from "./value";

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
