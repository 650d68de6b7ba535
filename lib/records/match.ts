import { type Actor, authorize } from "../access/actor";
import { allOf, sql } from "../db/sql";
import { type Field, fieldByKey, isStored, type Model, rootId } from "../models/definitions";
import { unknownName } from "../models/nearest";
import { Refusal, refusal } from "../problems";
import { store } from "../store";
import { takeTurn, type WriteContext, writing } from "./context";
import { evaluate } from "./evaluate";
import { PendingRecord, refuseProblems } from "./pending";
import { readRecord } from "./read";
import type { Change, RecordData } from "./record";
import { save } from "./write";

export interface Matched {
  record: RecordData;
  isNew: boolean;
}

function matchedFields(model: Model, keys: string[], { values }: Change): Field[] {
  const known = model.fields.map(({ key }) => key);
  if (keys.length === 0) throw refusal(400, "bad_parameter", { name: "match" }, "match");
  return keys.map((key) => {
    const field = fieldByKey(model, key);
    if (!field) throw refusal(400, "unknown_field", unknownName(key, known), "match");
    if (!isStored(field)) throw refusal(400, "match_not_stored", { name: key }, "match");
    if (!Object.hasOwn(values, key)) throw refusal(422, "match_not_given", { name: key }, key);
    return field;
  });
}

/** The oldest record with these values, in which empty matches empty. Only a draft is matched with drafts. */
async function findMatch(
  context: WriteContext,
  model: Model,
  fields: Field[],
  change: Change,
): Promise<string | null> {
  const wanted = new PendingRecord(context.catalog, model, null);
  wanted.accept(Object.fromEntries(fields.map(({ key }) => [key, change.values[key]])), "refuse");
  refuseProblems(422, [wanted]);
  const [found] = await evaluate(context, model, [wanted], (projection, { source }) => {
    const other = sql`other`;
    const isSame = fields.map((field) =>
      wanted.values.get(field) === null
        ? sql`${store.column(field, other)} IS NULL`
        : sql`${store.uniqueKey(field, other)} = ${store.uniqueKey(field, source.alias)}`,
    );
    const counts = change.draft ? sql`true` : sql`NOT ${store.stamp("_draft", other)}`;
    return projection.text(
      sql`(SELECT (array_agg(other.id ORDER BY other.id))[1] FROM ${store.relation(model)} other WHERE ${allOf([...isSame, counts])})`,
    );
  });
  return found?.[1] ?? null;
}

const isDuplicate = (error: unknown): boolean =>
  error instanceof Refusal && error.problems.some(({ code }) => /^(duplicate|rule_broken)/.test(code));

/** Gets the record that has the change's values in the fields `keys`, and creates it if there is none. */
export function matchOrCreate(
  actor: Actor,
  modelKey: string,
  keys: string[],
  change: Change,
  shape?: { mostLinks?: number },
): Promise<Matched> {
  const attempt = (): Promise<Matched> =>
    writing(actor, async (context) => {
      const model = context.catalog.model(modelKey);
      authorize(actor, "read", model);
      const fields = matchedFields(model, keys, change);
      await takeTurn(context, rootId(model));
      const found = await findMatch(context, model, fields, change);
      const id = found ?? String((await save(context, model, [change]))[0]);
      return { record: await readRecord(context, model, id, shape), isNew: found === null };
    });
  // A plain create takes no turn, and may have got in between the search and the save.
  return attempt().catch((error: unknown) => (isDuplicate(error) ? attempt() : Promise.reject(error)));
}
