import type { Expression } from "../formula/expression";
import type { Locale } from "../i18n/locale";
import { translate } from "../i18n/text";
import type { Reader } from "../query/projection";
import { projectWords, type Reading } from "./values";

/** Fills in templates. Results are kept apart from the author's text, so that they never become markup. */

export type CheckedTemplate = (string | Expression)[];

/** One template for everybody, or one for each language. */
export type CheckedTemplates = CheckedTemplate | Record<string, CheckedTemplate>;

export type FilledTemplate = (string | { value: string })[];

/** The one in the reader's language, chosen as a label is. */
export function templateFor<Part>(templates: Part[] | Record<string, Part[]>, locale: Locale): Part[] {
  if (Array.isArray(templates)) return templates;
  const tags = Object.fromEntries(Object.keys(templates).map((tag) => [tag, tag]));
  return templates[translate(tags, locale) ?? ""] ?? [];
}

export function projectTemplate(reading: Reading, template: CheckedTemplate): Reader<FilledTemplate> {
  const parts = template.map((part) => (typeof part === "string" ? part : projectWords(reading, part)));
  return (row) => parts.map((part) => (typeof part === "string" ? part : { value: part(row) }));
}

export function asPlainText(filled: FilledTemplate): string {
  return filled.map((part) => (typeof part === "string" ? part : part.value)).join("");
}

/** For a file's name or a subject, where a newline or a control character could start another header. */
export function asOneLine(filled: FilledTemplate): string {
  return asPlainText(filled)
    .replace(/\p{Bidi_Control}/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}
