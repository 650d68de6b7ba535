import type { Actor } from "../../access/actor";
import { readableModel, rightsOf } from "../../access/rights";
import { allOf, sql } from "../../db/sql";
import { type Field, fieldByKey, isStored, type Model, rootId } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import { Refusal, refusal } from "../../problems";
import { asSeen, type Context } from "../../query/context";
import { takeAdvisoryLock, type WriteContext, writing } from "../context";
import { conditionInputs, partialKeys, takesPart } from "../checks/rules";
import { answerWith } from "../write/answer";
import { completeValues } from "../write/defaults";
import { evaluate } from "../write/evaluate";
import { PendingRecord, refuseProblems } from "../write/pending";
import type { RecordInput, RecordData } from "../record";
import { save } from "../write";

export interface Matched {
  record: RecordData;
  isNew: boolean;
}

function matchedFields(context: Context, model: Model, keys: string[], { values }: RecordInput): Field[] {
  const known = model.fields
    .filter((field) => rightsOf(context).showing(model, field) !== false)
    .map(({ key }) => key);
  if (keys.length === 0) throw refusal(400, "bad_parameter", { name: "match" }, "match");
  return keys.map((key) => {
    const field = fieldByKey(model, key);
    if (!field || !known.includes(key)) throw refusal(400, "unknown_field", unknownName(key, known), "match");
    if (!isStored(field)) throw refusal(400, "match_not_stored", { name: key }, "match");
    if (!Object.hasOwn(values, key)) throw refusal(422, "match_not_given", { name: key }, key);
    return field;
  });
}

/**
 * The oldest readable record with these values, in which empty matches empty. Only a draft is matched with drafts. If
 * the values are unique among some records and the new one would be among those, no other is matched.
 */
async function findMatch(
  context: WriteContext,
  model: Model,
  fields: Field[],
  input: RecordInput,
): Promise<string | null> {
  const wanted = new PendingRecord(context.catalog, model, null);
  const rules = partialKeys(context.catalog, model, fields);
  const deciding = rules.flatMap((owned) => conditionInputs(context.catalog, owned));
  const sent = [...fields, ...deciding].filter(({ key }) => Object.hasOwn(input.values, key));
  wanted.accept(Object.fromEntries(sent.map(({ key }) => [key, input.values[key]])), "refuse");
  refuseProblems(422, [wanted]);
  if (rules.length > 0) await completeValues(context, model, [wanted]);
  const [found] = await evaluate(context, model, [wanted], (projection, select) => {
    const others = select.nested(model, asSeen(context));
    const isSame = fields.map((field) => {
      const value = others.column(field);
      const isEqual =
        wanted.values.get(field) === null
          ? sql`${value} IS NULL`
          : others.hasSame(field, select.source.alias);
      return allOf([isEqual, others.shows(field) ?? sql`true`]);
    });
    const isAlike = rules.map(({ model: owner, rule }) => {
      const meets = takesPart(context, owner, rule);
      return sql`(${allOf(meets(others.source.alias))} OR NOT ${allOf(meets(select.source.alias))})`;
    });
    const counts = input.draft ? sql`true` : others.isInUniqueIndexes;
    return projection.text(
      sql`(SELECT (array_agg(${others.id} ORDER BY ${others.id}))[1] FROM ${others.from} WHERE ${allOf([...isSame, ...isAlike, counts])})`,
    );
  });
  return found?.[1] ?? null;
}

const isDuplicate = (error: unknown): boolean =>
  error instanceof Refusal && error.problems.some(({ code }) => /^(duplicate|rule_broken)/.test(code));

/** Gets the record that has the input's values in the fields `keys`, and creates it if there is none. */
export function matchOrCreate(
  actor: Actor,
  modelKey: string,
  keys: string[],
  input: RecordInput,
  shape?: { mostLinks?: number },
): Promise<Matched> {
  const attempt = (): Promise<Matched> =>
    writing(
      actor,
      async (context) => {
        const model = readableModel(context, modelKey);
        const fields = matchedFields(context, model, keys, input);
        await takeAdvisoryLock(context, rootId(model));
        const found = await findMatch(context, model, fields, input);
        const id = found ?? String((await save(context, model, [input]))[0]);
        return { record: await answerWith(context, model, id, shape), isNew: found === null };
      },
      { model: modelKey },
    );
  // A plain create takes no advisory lock, so one may have committed between the search and the save.
  return attempt().catch((error: unknown) => (isDuplicate(error) ? attempt() : Promise.reject(error)));
}
