import { kindOf } from "@/lib/fields/traits";
import type { Locale } from "@/lib/i18n/locale";
import type { InputView } from "@/lib/records/describe/action-view";
import { type Reading, readDraft, toDraft } from "../fields/drafts";

/** What has been typed into an action's inputs, by their keys. */
export type InputDrafts = ReadonlyMap<string, unknown>;

/** Whether the server fills it in if it is left empty. A reference's default is only an id, which no picker can show. */
export function isFilledIn(input: InputView): boolean {
  return input.derived || (input.targets.length > 0 && (input.default ?? null) !== null);
}

export function draftOf(input: InputView, drafts: InputDrafts, locale: Locale): unknown {
  return drafts.has(input.key)
    ? drafts.get(input.key)
    : toDraft(input, isFilledIn(input) ? null : input.default, locale);
}

/** The value is undefined where the server is to work out the default. */
export function readInput(input: InputView, drafts: InputDrafts, locale: Locale): Reading {
  const reading = readDraft(input, draftOf(input, drafts, locale), locale);
  if (reading.value !== null) return reading;
  if (isFilledIn(input)) return { value: undefined };
  if (!input.required) return reading;
  // An unticked checkbox is an answer.
  if (kindOf(input.valueType) === "boolean") return { value: false };
  return { problem: { code: "required", params: { field: input.label } } };
}
