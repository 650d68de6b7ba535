import { z } from "zod";
import type { Records } from "../../sdk/types";
import { ADMIN_ROLE } from "../access/actor";
import type { Model } from "../models/definitions";
import { Refusal } from "../problems";
import type { Context } from "../query/context";
import { recordLinksById } from "../query/sample";
import type { Created } from "../records/write/hooks";
import type { WriteContext } from "../records/context";
import { deleteWithin, removalOf } from "../records/operations/delete";
import { findRecords, listIn, noSuchRecord, readRecord } from "../records/read";
import type { RecordData, RecordInput } from "../records/record";
import { save } from "../records/write";
import { tryBatch } from "../records/write/savepoints";

/** What each method of `records` does. `invoke.ts` decides when it may. */

export interface Reach {
  /** With full rights. */
  context: WriteContext;
  /** Sees the records that are being saved, among which is the parent of a new row. */
  unsaved?: Context;
  onCreated?(record: Created): void;
}

/** Checks the arguments at once, and gives the work to do. */
type Method = (args: unknown[]) => (reach: Reach) => Promise<unknown>;

/** Sees everything, where the writer's own reads would fall back on the user's grants. */
export function seeingAll<Reader extends Context>(context: Reader): Reader {
  return { ...context, actor: { userId: context.actor.userId, roles: [ADMIN_ROLE] } };
}

export function toStoredRecord({
  id,
  model,
  version,
  title,
  draft,
  values,
}: Omit<RecordData, "actions">): object {
  return { id, model, version, title, ...(draft && { draft }), values };
}

const key = z.string();
const id = z
  .union(
    [z.string(), z.int(), z.object({ id: z.string() })],
    "expected an id, or a record or link that has one",
  )
  .transform((given) => (typeof given === "object" ? given.id : String(given)));
const values = z.record(z.string(), z.unknown());
const version = z.int().optional();
const children: z.ZodType<RecordInput["children"]> = z.lazy(() =>
  z
    .record(
      key,
      z.strictObject({
        create: z.array(z.strictObject({ values, children })).optional(),
        update: z.array(z.strictObject({ id, version, values, children })).optional(),
        delete: z.array(id).optional(),
      }),
    )
    .optional(),
);
const listOptions = z
  .strictObject({ filter: key, search: key, sort: key, cursor: key, limit: z.int() })
  .partial()
  .default({});

/** `shape` names the parameters in their order. */
function method<Shape extends z.ZodRawShape>(
  shape: Shape,
  work: (reach: Reach, given: z.output<z.ZodObject<Shape>>) => Promise<unknown>,
): Method {
  const schema = z.object(shape);
  return (args) => {
    const named = Object.fromEntries(Object.keys(shape).map((name, index) => [name, args[index]]));
    const { data, error } = schema.safeParse(named);
    if (error) throw new TypeError(`${error.issues[0]?.path.join(".")}: ${error.issues[0]?.message}.`);
    return (reach) => work(reach, data);
  };
}

/** In a savepoint, so that code which catches a refusal can go on. */
async function write<Result>(
  { context }: Reach,
  work: (batch: WriteContext) => Promise<Result>,
): Promise<Result> {
  const outcome = await tryBatch(context, work);
  if (outcome instanceof Refusal) throw outcome;
  return outcome;
}

async function find(
  context: Context | undefined,
  model: Model,
  recordId: string,
): Promise<object | undefined> {
  const [found] = context ? (await findRecords(seeingAll(context), model, [recordId])).values() : [];
  return found && toStoredRecord(found);
}

async function saveOne(reach: Reach, modelKey: string, input: RecordInput): Promise<object> {
  const { context } = reach;
  const model = context.catalog.model(modelKey);
  const [saved = ""] = await write(reach, (batch) => save(batch, model, [input]));
  if (input.id === undefined) reach.onCreated?.({ model, id: saved });
  return toStoredRecord(await readRecord(seeingAll(context), model, saved));
}

export const recordMethods: Record<keyof Records, Method> = {
  get: method({ model: key, id }, async ({ context, unsaved }, given) => {
    const model = context.catalog.model(given.model);
    const record = (await find(context, model, given.id)) ?? (await find(unsaved, model, given.id));
    if (!record) throw noSuchRecord(model);
    return record;
  }),

  list: method({ model: key, options: listOptions }, async ({ context }, { model, options }) => {
    const { items, next } = await listIn(seeingAll(context), model, options);
    return { items: items.map(toStoredRecord), next };
  }),

  create: method({ model: key, values, options: z.strictObject({ children }).optional() }, (reach, given) =>
    saveOne(reach, given.model, { ...given.options, values: given.values }),
  ),

  update: method(
    { model: key, id, values, options: z.strictObject({ children, version }).optional() },
    (reach, given) => saveOne(reach, given.model, { ...given.options, id: given.id, values: given.values }),
  ),

  delete: method({ model: key, id }, (reach, given) =>
    write(reach, async (batch) => deleteWithin(batch, await removalOf(batch, given.model, given.id))),
  ),

  run: method({ model: key, id, action: key, input: values.default({}) }, async (reach, given) => {
    const { context } = reach;
    const [model, { code }] = [context.catalog.model(given.model), context.actor];
    if (!code) throw new Error("A writer that runs the site's code must come through `withAutomations`.");
    const made = await write(reach, (batch) => code.runAction(batch, model, given));
    const created = [];
    for (const one of made) {
      reach.onCreated?.(one);
      created.push(...(await recordLinksById(seeingAll(context), one.model, [one.id])).values());
    }
    return { record: (await find(context, model, given.id)) ?? null, created };
  }),
};
