import { lockDefinition } from "../../../db/advisory-locks";
import { sequenceValue } from "../../../fields/sequence";
import type { Field } from "../../../models/definitions";
import { type Context, unrestricted } from "../../../query/context";
import { Select } from "../../../query/select";
import { store } from "../../../store";
import { advanceCounters, passedByOthers, readCounters, takeNumbers } from "../../../store/counters";

/** A sequence's next numbers. `prefixes` has one entry for each that is wanted, which only a `prefixFormula` reads. */

/** How much further each search for free numbers looks, after the first. */
const LOOK_AHEAD = 1_000;

/** `A11` is both number 11 of `A` and number 1 of `A1`. Records are read only where the counters allow for that. */
async function takenAmong(
  context: Context,
  field: Field,
  candidates: { prefix: string; number: string }[],
): Promise<string[]> {
  const suspects = await passedByOthers(context.db, field, candidates);
  if (suspects.length === 0) return [];
  const owner = context.catalog.ownerOf(field);
  const select = new Select(unrestricted(context), owner, store.versions(owner));
  const number = select.column(field);
  const rows = await context.db.$queryRaw<{ number: string }[]>`
    SELECT DISTINCT ${number} AS number FROM ${select.from} WHERE ${number} = ANY (${suspects}::text[])`;
  return rows.map((row) => row.number);
}

function countAfter(last: bigint | undefined, { settings: { start = 1 } }: Field): bigint {
  return last !== undefined && last >= start ? last + 1n : BigInt(start);
}

async function findFree(
  context: Context,
  field: Field,
  prefixes: string[],
  unsaved: string[],
): Promise<{ numbers: string[]; lasts: Map<string, bigint> }> {
  const { pad } = field.settings;
  const waiting = new Map(prefixes.map((prefix): [string, number[]] => [prefix, []]));
  prefixes.forEach((prefix, place) => waiting.get(prefix)?.push(place));
  const lasts = await readCounters(context.db, field, [...waiting.keys()]);
  const [numbers, taken] = [prefixes.map(() => ""), new Set(unsaved)];
  for (let spare = 0; waiting.size > 0; spare = LOOK_AHEAD) {
    const candidates = [...waiting].flatMap(([prefix, places]) => {
      const next = countAfter(lasts.get(prefix), field);
      return Array.from({ length: places.length + spare }, (_, offset) => {
        const count = next + BigInt(offset);
        return { prefix, count, number: sequenceValue(count, { prefix, pad }) };
      });
    });
    for (const number of await takenAmong(context, field, candidates)) taken.add(number);
    for (const { prefix, count, number } of candidates) {
      const places = waiting.get(prefix);
      if (!places) continue;
      lasts.set(prefix, count);
      if (taken.has(number)) continue;
      taken.add(number);
      numbers[places.shift() ?? 0] = number;
      if (places.length === 0) waiting.delete(prefix);
    }
  }
  return { numbers, lasts };
}

/** `unsaved` has the numbers that records are about to be stored with. */
export async function nextNumbers(
  context: Context,
  field: Field,
  prefixes: string[],
  unsaved: string[] = [],
): Promise<string[]> {
  if (prefixes.length === 0) return [];
  if (!field.formulas.prefixFormula) {
    const first = await takeNumbers(context.db, field, prefixes.length);
    return prefixes.map((_, index) => sequenceValue(first + BigInt(index), field.settings));
  }
  await lockDefinition(context.db, field.id);
  const { numbers, lasts } = await findFree(context, field, prefixes, unsaved);
  await advanceCounters(context.db, field, lasts);
  return numbers;
}

/** What `nextNumbers` would give, without taking it. */
export async function peekNumber(context: Context, field: Field, prefix: string): Promise<string> {
  if (field.formulas.prefixFormula) return String((await findFree(context, field, [prefix], [])).numbers[0]);
  const last = (await readCounters(context.db, field, [""])).get("");
  return sequenceValue(countAfter(last, field), field.settings);
}
