"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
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
