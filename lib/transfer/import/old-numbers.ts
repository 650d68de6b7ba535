import { lockDefinition } from "../../db/advisory-locks";
import { fieldTypes } from "../../fields";
import { sequenceValue } from "../../fields/sequence";
import { isStorable } from "../../fields/text";
import { limits } from "../../limits";
import type { Field } from "../../models/definitions";
import { quotable } from "../../problems";
import { type Context, unrestricted } from "../../query/context";
import { Select } from "../../query/select";
import { skipNumbers } from "../../store/counters";
import type { Column } from "./columns";
import { cellProblem, type ReadRow } from "./rows";

/** With `keepNumbers`, new records get the sequence numbers that the file has. */

export const isSequence = (field: Field | undefined): field is Field =>
  field !== undefined && fieldTypes[field.type].autoFill === "counter";

/** `INV-7` and `7` count as `INV-0007`, so that the sequence does not give that number again in another form. */
function asGenerated(text: string, { settings }: Field): string {
  const { prefix = "" } = settings;
  const digits = text.startsWith(prefix) ? text.slice(prefix.length) : text;
  return /^0*\d{1,15}$/.test(digits) ? sequenceValue(BigInt(digits), settings) : text;
}

async function takenAmong(context: Context, field: Field, numbers: string[]): Promise<Set<string>> {
  const select = new Select(unrestricted(context), context.catalog.ownerOf(field));
  const number = select.column(field);
  const rows = await context.db.$queryRaw<{ number: string }[]>`
    SELECT ${number} AS number FROM ${select.from} WHERE ${number} = ANY (${numbers}::text[])`;
  return new Set(rows.map((row) => row.number));
}

/** Moves the counter past the numbers of new rows. A number that a record has already is a problem of its cell. */
export async function reserveNumbers(context: Context, column: Column, rows: ReadRow[]): Promise<void> {
  const { field } = column;
  if (!isSequence(field)) return;
  const numbered = new Map<ReadRow, string>();
  for (const row of rows) {
    const number = String(row.values.get(column) ?? "").trim();
    row.values.delete(column);
    if (!isStorable(number) || number.length > limits.keyLength || /[\r\n]/.test(number)) {
      row.problems.push(cellProblem(row.number, column, "not_a_sequence_number", { text: quotable(number) }));
    } else if (number) numbered.set(row, number);
  }
  if (numbered.size === 0) return;
  const numbers = [...numbered.values()];
  // With a prefix formula it is the save that moves the counters, and no number may be given until then.
  if (field.formulas.prefixFormula) await lockDefinition(context.db, field.id);
  await skipNumbers(
    context.db,
    field,
    numbers.map((number) => asGenerated(number, field)),
  );
  const taken = await takenAmong(context, field, numbers);
  for (const [row, number] of numbered) {
    if (taken.has(number)) {
      row.problems.push(cellProblem(row.number, column, "number_taken", { text: number }));
    } else row.values.set(column, number);
    taken.add(number);
  }
}
