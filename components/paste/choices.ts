import type { Choice } from "@/lib/problems";
import type { ColumnChoice } from "@/lib/transfer/import/options";

/** What the user has said about the pasted text. The server guesses the rest, or asks. */
export interface PasteChoices {
  header?: boolean;
  columns: Record<string, ColumnChoice>;
  mends: Record<string, string>;
  skipRows: number[];
}

export interface Choosing {
  choices: PasteChoices;
  onChange(choices: PasteChoices): void;
}

export const NOTHING_CHOSEN: PasteChoices = { columns: {}, mends: {}, skipRows: [] };

export function withAnswer(choices: PasteChoices, { parameter, value }: Choice): PasteChoices {
  const [, column, setting] = parameter.split(".");
  if (!column || !setting) return { ...choices, header: value === true };
  const answered = { ...choices.columns[column], [setting]: value };
  return { ...choices, columns: { ...choices.columns, [column]: answered } };
}

export function hasAnswer(choices: PasteChoices, { parameter, value }: Choice): boolean {
  const [, column, setting] = parameter.split(".");
  return value === (column ? choices.columns[column]?.[setting as keyof ColumnChoice] : choices.header);
}

export function withRowToggled(choices: PasteChoices, number: number): PasteChoices {
  const others = choices.skipRows.filter((other) => other !== number);
  return { ...choices, skipRows: others.length < choices.skipRows.length ? others : [...others, number] };
}
