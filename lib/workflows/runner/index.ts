import { withFullRights } from "../../access/actor";
import { BATCH_BYTES, batchesOf } from "../../batches";
import { sql } from "../../db/sql";
import { type Expression, root } from "../../formula/expression";
import { groupBy } from "../../group-by";
import type { Model } from "../../models/definitions";
import type { WebhookStep } from "../../models/steps";
import { Refusal } from "../../problems";
import { selectMembers } from "../../query/sets";
import type { WriteContext } from "../../records/context";
import { deleteWithin } from "../../records/operations/delete";
import { lockOwners } from "../../records/owned/owners";
import { recordSizes } from "../../records/read/sizes";
import type { RecordInput, Values } from "../../records/record";
import { saveChangeset } from "../../records/write";
import { stageTogether } from "../../records/write/stage/together";
import { store } from "../../store";
import type { CheckedTemplates } from "../../templates";
import type { CheckedSteps } from "../steps";
import type { CheckedAssignment } from "../steps/assignments";
import type { Batch, CheckedMail, Match, Run, Sending } from "../steps/step-type";
import { frameRelation, FrameSelect, framesOf, type Setting, type Variables } from "./frames";
import { deferredMail } from "./mail";
import { notify } from "./notify";
import { accumulate, evaluate, rememberOld } from "./values";
import { callStep } from "../../extensions/call-step";
import type { Created } from "../../records/write/hooks";

/** Runs steps on a batch of records, inside the caller's write. Each step is taken for the whole batch at once. */

const SAVED_AT_ONCE = 1_000;

export type { Created };

/** A save or a delete that a step asked for was refused. Its problems may name what the actor must not see. */
export class StepRefused extends Error {
  constructor(
    /** Counting from 0. */
    readonly step: number,
    readonly model: Model,
    readonly refusal: Refusal,
    /** By a problem's `index`: the record that it is about, and the run that wrote it. */
    readonly writes: { id?: string; run: Run }[],
  ) {
    super(refusal.message);
  }
}

class StepBatch implements Batch {
  constructor(
    private readonly setting: Setting & { context: WriteContext },
    private readonly runs: Run[],
    private readonly step: { index: number; condition?: Expression },
    private readonly created: Created[],
  ) {}

  async find(records?: Expression): Promise<Match[]> {
    const { setting, runs } = this;
    const { condition } = this.step;
    const own = runs.map((run) => ({ run, id: run.id }));
    if (!records && !condition) return own;
    const read = [records, condition].filter((expression) => expression !== undefined);
    const { select, bindings, frame, place } = new FrameSelect(
      setting,
      frameRelation(framesOf(setting, own, read)),
    );
    const members = !records
      ? sql`SELECT ${frame} ->> 'record' AS id`
      : records.type.kind === "set"
        ? selectMembers(select, records, bindings, [])
        : sql`SELECT ${select.value(root("subject", setting.checked.model), { subject: select.follow(records, bindings) })} AS id`;
    const isMet = condition ? select.condition(condition, bindings) : sql`true`;
    const rows = await setting.context.db.$queryRaw<{ place: number; id: string }[]>`
      SELECT ${place}::int AS place, member.id::text FROM ${select.from}, LATERAL (${members}) member
      WHERE ${isMet} AND member.id IS NOT NULL ORDER BY ${place}, member.id`;
    return rows.map((row) => ({ run: runs[row.place - 1] as Run, id: row.id }));
  }

  async lock(records: Expression, purpose: "update" | "delete"): Promise<Match[]> {
    const { context } = this.setting;
    const model = records.type.model as Model;
    if (purpose === "update" && records.node === "root" && records.root === "edited") {
      // The runs' own records are locked already, and only an earlier step can have deleted one.
      await lockOwners(context, model, { ids: this.runs.map(({ id }) => id) });
      return this.find(this.step.index > 0 ? records : undefined);
    }
    const held = new Set<string>();
    // Whoever had a lock before may have changed which records match.
    for (;;) {
      const matches = await this.find(records);
      const ids = [...new Set(matches.map(({ id }) => id))].filter((id) => !held.has(id));
      if (ids.length === 0) return matches;
      await lockOwners(context, model, { ids });
      await store.lock(context.db, model, ids, purpose);
      for (const id of ids) held.add(id);
    }
  }

  evaluate(model: Model, matches: Match[], values: CheckedAssignment[]): Promise<Values[]> {
    return evaluate(this.setting, model, matches, values);
  }

  accumulate(model: Model, matches: Match[], values: CheckedAssignment[]): Promise<Map<string, Values>> {
    return accumulate(this.setting, model, matches, values);
  }

  async split<Item>(items: Item[], matchesOf: (item: Item) => [Model, Match[]][]): Promise<Item[][]> {
    const { context, shared } = this.setting;
    const byModel = groupBy(items.length > 1 ? items.flatMap(matchesOf) : [], ([model]) => model);
    const sizes = new Map<Model, (id: string) => number>();
    for (const [model, groups] of byModel) {
      const ids = groups.flatMap(([, matches]) => matches.map(({ id }) => id));
      sizes.set(model, await recordSizes(context, model, ids));
    }
    const sharedSize = [...shared.values()].reduce((sum, text) => sum + (text?.length ?? 0), 0);
    const sizeOf = (model: Model, { id }: Match): number =>
      Math.max((sizes.get(model)?.(id) ?? 0) + sharedSize, BATCH_BYTES / SAVED_AT_ONCE);
    return batchesOf(items, (item) =>
      matchesOf(item)
        .flatMap(([model, matches]) => matches.map((match) => sizeOf(model, match)))
        .reduce((sum, size) => sum + size, 0),
    );
  }

  async save(model: Model, inputs: (RecordInput & { run: Run })[]): Promise<string[]> {
    const { context } = this.setting;
    const records = await this.naming(model, inputs, async () => {
      const { changeset, staged } = await stageTogether(context, model, inputs);
      await saveChangeset(context, changeset);
      return staged;
    });
    for (const { id, isNew } of records) if (isNew) this.created.push({ model, id: String(id) });
    return records.map(({ id }) => String(id));
  }

  async remove(model: Model, ids: string[]): Promise<void> {
    if (ids.length > 0) {
      await this.naming(model, [], () => deleteWithin(this.setting.context, { model, ids }));
    }
  }

  async call(name: string, inputs: CheckedAssignment[]): Promise<void> {
    const { context, checked, deleted } = this.setting;
    const { model } = checked;
    const reach = { context, onCreated: (record: Created) => this.created.push(record) };
    for (const match of await this.find()) {
      const [input = {}] = await this.evaluate(model, [match], inputs);
      await this.naming(model, [match], () => callStep(reach, { name, model, id: match.id, deleted, input }));
    }
  }

  async mail(mail: CheckedMail): Promise<void> {
    const { context, checked, shared } = this.setting;
    if (!context.automator) throw new Error("A writer that sends mail must come through `withAutomations`.");
    const runs = (await this.find()).map(({ id, run }) => ({
      id,
      variables: Object.fromEntries(run.variables),
    }));
    if (runs.length > 0) {
      await context.automator.defer(context, deferredMail({ checked, shared }, mail), runs);
    }
  }

  async notify(matches: Match[], text: CheckedTemplates): Promise<void> {
    const { model } = this.setting.checked;
    const byRun = [...groupBy(matches, ({ run }) => run)];
    for (const part of await this.split(byRun, ([run]) => [[model, [{ run, id: run.id }]]])) {
      const together = part.flatMap(([, own]) => own);
      await notify(this.setting, together, text, (sent) => this.report(sent));
    }
  }

  async report(messages: Sending[]): Promise<void> {
    this.setting.context.automator?.noteMessages(messages);
  }

  async sendWebhook(step: WebhookStep, matches: Match[]): Promise<void> {
    const { context, checked } = this.setting;
    if (!context.automator) {
      throw new Error("A writer that sends webhooks must come through `withAutomations`.");
    }
    const runs = matches.map(({ run }) => run);
    if (runs.length > 0) await context.automator.queueWebhook(context, step, checked.model, runs);
  }

  private naming<Result>(
    model: Model,
    writes: StepRefused["writes"],
    work: () => Promise<Result>,
  ): Promise<Result> {
    return work().catch((error: unknown) => {
      throw error instanceof Refusal ? new StepRefused(this.step.index, model, error, writes) : error;
    });
  }
}

/**
 * Gives the records that `create` steps made, without their children. The caller has locked the runs' records. It must
 * pass one run at a time, unless the steps' footprint says that runs are independent.
 */
export async function runSteps(
  writer: WriteContext,
  checked: CheckedSteps,
  runs: Run[],
  shared: Variables = new Map(),
  /** An automation's runs come with their `$old`. */
  automated?: Pick<Setting, "deleted">,
): Promise<Created[]> {
  if (!checked.steps) throw new Error("Steps with a fault cannot run.");
  const setting = {
    context: { ...writer, actor: withFullRights(writer.actor) },
    checked,
    shared,
    ...automated,
  };
  const created: Created[] = [];
  if (runs.length === 0) return created;
  if (!automated) await rememberOld(setting, runs);
  for (const [index, { condition, sends, run }] of checked.steps.entries()) {
    if (sends && writer.actor.sendsNothing) continue;
    await run(new StepBatch(setting, runs, { index, condition }, created));
  }
  return created;
}

/** Those of the runs for which a condition holds. */
export async function runsMeeting(
  context: WriteContext,
  checked: CheckedSteps,
  runs: Run[],
  condition: Expression | undefined,
  { deleted }: Pick<Setting, "deleted">,
): Promise<Run[]> {
  if (runs.length === 0) return runs;
  const batch = new StepBatch(
    { context, checked, shared: new Map(), deleted },
    runs,
    { index: 0, condition },
    [],
  );
  return (await batch.find()).map(({ run }) => run);
}

/** By id, the variables that make `$old` stand for each record as it is now. */
export async function readOld(
  context: WriteContext,
  checked: CheckedSteps,
  ids: string[],
): Promise<Map<string, Record<string, string | null>>> {
  const runs = ids.map((id): Run => ({ id, variables: new Map() }));
  await rememberOld({ context, checked, shared: new Map() }, runs);
  return new Map(runs.map(({ id, variables }) => [id, Object.fromEntries(variables)]));
}
