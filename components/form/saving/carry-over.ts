import { sameJson } from "@/lib/json";
import { type RecordData, valueOf } from "@/lib/records/record";
import { readDraft, toDraft } from "../../fields/drafts";
import { takesInput } from "../state/allowed";
import { draftName, type Part, type Row, type StoredRows, type Typing } from "../state/parts";
import type { Attempt } from "./use-sender";

/** Handles a save that was stored but whose response was lost. Later edits become edits of the stored record. */

export interface Carried {
  main: Part;
  rows: Row[];
  edited: string[];
}

type Earlier = Pick<Attempt, "rows" | "typing">;

/** For each input that was typed in, whether the record has that value. */
function agreement(row: Row, { values }: RecordData, { drafts, edited, locale }: Typing): boolean[] {
  return row.inputs
    .filter((field) => edited.has(draftName(row, field)))
    .map((field) => {
      const [typed, stored] = [
        drafts[draftName(row, field)],
        toDraft(field, valueOf(values, field.key), locale),
      ];
      return sameJson(readDraft(field, typed, locale).value, readDraft(field, stored, locale).value);
    });
}

/**
 * The records that the new rows became, by row name. A response does not list them, and an adopted table's ids are
 * unordered, so they are matched by value. Rows with equal values are paired in order.
 */
function pairNewRows({ rows, typing }: Earlier, stored: StoredRows): Map<string, RecordData> {
  const candidates = stored.flatMap(([relation, records]) => {
    const own = rows.filter((row) => row.relation === relation);
    const added = records.filter(({ id }) => !own.some(({ record }) => record?.id === id));
    return own
      .filter(({ record, isStale }) => !record && !isStale)
      .flatMap((row) =>
        added.map((record) => {
          const agrees = agreement(row, record, typing);
          const hits = agrees.filter(Boolean).length;
          return { name: row.name, record, hits, misses: agrees.length - hits };
        }),
      );
  });
  const pairs = new Map<string, RecordData>();
  const taken = new Set<RecordData>();
  for (const { name, record } of candidates.toSorted((a, b) => a.misses - b.misses || b.hits - a.hits)) {
    if (pairs.has(name) || taken.has(record)) continue;
    pairs.set(name, record);
    taken.add(record);
  }
  return pairs;
}

function storedAs<Kind extends Part>(part: Kind, record: RecordData): Kind {
  return { ...part, record, inputs: part.inputs.filter((field) => takesInput(field, record)) };
}

export function carryOver(
  earlier: Earlier,
  { saved, storedRows }: { saved: RecordData; storedRows: StoredRows },
  now: { main: Part; rows: Row[]; typing: Typing },
): Carried {
  const pairs = pairNewRows(earlier, storedRows);
  const wasTyped = (row: Row): boolean =>
    row.inputs.some((field) => earlier.typing.edited.has(draftName(row, field)));
  const revived: Row[] = [];

  const carry = (row: Row): Row | [] => {
    const sent = earlier.rows.find(({ name }) => name === row.name);
    if (!sent || row.isStale) return row;
    if (sent.isRemoved) {
      if (row.isRemoved) return [];
      // The user has since chosen to keep it, so it is added again.
      revived.push(row);
      return { ...row, record: undefined };
    }
    // A row that the save did not change keeps its version, so that someone else's edit of it still conflicts.
    if (row.record && !wasTyped(row)) return row;
    const records = storedRows.find(([relation]) => relation === row.relation)?.[1];
    const record = pairs.get(row.name) ?? records?.find(({ id }) => id === row.record?.id);
    return record ? storedAs(row, record) : [];
  };
  const dropped = earlier.rows.flatMap((row) => {
    const record = pairs.get(row.name);
    const isGone = record && !now.rows.some(({ name }) => name === row.name);
    return isGone ? { ...storedAs(row, record), isRemoved: true } : [];
  });
  const main = storedAs(now.main, saved);
  const rows = [...now.rows.flatMap(carry), ...dropped];

  const retyped = revived.flatMap((row) =>
    row.inputs.filter(({ writes }) => !writes).map((field) => draftName(row, field)),
  );
  return { main, rows, edited: [...now.typing.edited, ...retyped] };
}
