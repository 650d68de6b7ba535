import type { Locale } from "../i18n/locale";
import { labelOf, type Text } from "../i18n/text";
import { quotable } from "../problems";
import { type FieldType, invalid } from "./field-type";

export const optionColors = [
  "gray",
  "red",
  "orange",
  "yellow",
  "green",
  "teal",
  "blue",
  "purple",
  "pink",
] as const;

export type OptionColor = (typeof optionColors)[number];

export interface Option {
  key: string;
  /** What records store. It outlives a change of key, so renaming an option rewrites no row. */
  slot: string;
  label?: Text;
  color?: string;
}

export interface ChoiceSettings {
  options: Option[];
}

export function optionKey(input: unknown, { options }: ChoiceSettings): string {
  if (typeof input !== "string") invalid("not_option_key");
  return options.some(({ key }) => key === input)
    ? input
    : invalid("unknown_option", { option: quotable(input) });
}

export function optionLabel(key: string, { options }: ChoiceSettings, locale: Locale): string {
  return labelOf(options.find((option) => option.key === key) ?? { key }, locale);
}

export function optionFromText(text: string, { options }: ChoiceSettings, locale: Locale): string {
  const typed = text.trim();
  const found =
    options.find(({ key }) => key === typed) ??
    options.find((option) => labelOf(option, locale).toLowerCase() === typed.toLowerCase());
  return found?.key ?? typed;
}

export const choice: FieldType<ChoiceSettings, string> = {
  kind: "text",
  order: "options",
  settings: { options: { kind: "options", required: true } },
  parse: (input, settings) => (input === "" ? null : optionKey(input, settings)),
  format: optionLabel,
  toText: (value) => value,
  toWords: optionLabel,
  fromText: optionFromText,
};
