import { batchesOf } from "../../batches";
import { type Field, isWritableType, type Model } from "../../models/definitions";
import { canBeLocked, hasParts, locksIn, type Owning, type Tie, tiesOf } from "../../models/record-locks";
import { siteWideId } from "../../models/tables";
import { type Problem, type RecordLink, Refusal } from "../../problems";
import { SAMPLE_SIZE } from "../../query/sample";
import { lockRelated, type WriteContext } from "../context";
import { byModel, type PendingRecord, refuseProblems } from "../write/pending";
import { type Hold, Holds, leavesFree } from "./holds";
import { shareWholeModels } from "./races";
import { readableHolders, wordHold } from "./wording";

/** Refuses what a model's `lock` forbids. One guard serves one save or delete, and judges by the records before it. */

const JUDGED_AT_ONCE = 10_000;

/** A hold that stands in the way, and the key at which to say so. */
type Breach = { hold: Hold; key: string };

/** A stamp or a number follows from a change that is allowed. */
const isChosenBySomeone = (field: Field): boolean => isWritableType(field) && !field.formulas.updateFormula;

/** For a write of many batches, so that what one batch locks is still open to the next. */
export function asOneWrite(context: WriteContext): WriteContext {
  return { ...context, foundUnlocked: new Set() };
}

export class LockGuard {
  private readonly holds: Holds;

  constructor(private readonly context: WriteContext) {
    this.holds = new Holds(context, {
      // An owner's row stays locked until the commit, so that nobody locks the record meanwhile.
      prepare: (model, ids) => lockRelated(context, model, ids, "update"),
      waived: context.foundUnlocked,
    });
  }

  /** A change of definitions, such as an undo that takes a field's values away, is bound by no lock. */
  private binds(model: Model): boolean {
    return this.context.operation.source !== "definitions" && canBeLocked(this.context.catalog, model);
  }

  /** Reads what holds these records and their new owners. Call it once their rows are locked, and before any write. */
  async judge(records: PendingRecord[]): Promise<void> {
    for (const [model, batch] of byModel(records.filter((record) => this.binds(record.model)))) {
      await shareWholeModels(this.context, model);
      await this.holds.load(
        model,
        batch.flatMap(({ id, isNew }) => (isNew ? [] : String(id))),
      );
      await this.holds.loadOwners(batch.flatMap((record) => this.newOwnings(record)));
    }
  }

  /** Call it when the records hold only the values that change. */
  async refuseEdits(records: PendingRecord[]): Promise<void> {
    const breaches = await this.breachesIn(records);
    if (breaches.length === 0) return;
    const linkTo = await readableHolders(
      this.context,
      breaches.map(({ hold }) => hold),
    );
    for (const { record, hold, key } of breaches) {
      const { code, params, records: holders } = this.problem(hold, linkTo(hold));
      record.report(key, code, params, hold.isOwn ? undefined : { records: holders });
    }
    refuseProblems(409, records);
  }

  /** For the records whose references a delete clears. */
  async refuseClearings(records: PendingRecord[]): Promise<void> {
    const breaches = await this.breachesIn(records);
    await this.refuse(breaches.map(({ hold }) => ({ ...hold, isOwn: false })));
  }

  /** `asked` has the records that the caller named. The others go with them. */
  async refuseDeletes(toDelete: Map<Model, Set<string>>, asked: Set<string>): Promise<void> {
    const holds: Hold[][] = [];
    for (const [model, [...ids]] of [...toDelete].filter(([root]) => this.binds(root))) {
      await shareWholeModels(this.context, model);
      await this.holds.load(model, ids);
      for (const id of ids) {
        this.notePostponed(this.holds.owningsOf(model, id));
        holds.push(this.holds.on(model, id).slice(0, 1));
      }
    }
    const isAsked = ({ holder }: Hold): boolean => asked.has(siteWideId(holder.model, holder.id));
    await this.refuse(holds.flat().map((hold) => ({ ...hold, isOwn: isAsked(hold) })));
  }

  /** Refuses if whatever has these owners is locked. */
  async refuseUnder(ownings: Owning[]): Promise<void> {
    await this.holds.loadOwners(ownings);
    await this.refuse(this.holds.through(ownings));
  }

  /** Call it when the save has passed. */
  remember(records: PendingRecord[]): void {
    const { foundUnlocked, postponed, catalog } = this.context;
    if (!foundUnlocked) return;
    for (const [model, batch] of byModel(records)) {
      for (const { id } of locksIn(catalog, model).length > 0 && hasParts(catalog, model) ? batch : []) {
        const isHeld = this.holds.on(model, String(id)).some(({ isOwn }) => isOwn);
        if (!isHeld) foundUnlocked.add(siteWideId(model, id));
      }
    }
    // An owner whose row is not locked may yet be locked by someone else.
    if (!postponed?.hasOwners) for (const id of this.holds.unlocked) foundUnlocked.add(id);
  }

  private newOwnings({ model, values }: PendingRecord): Owning[] {
    return tiesOf(this.context.catalog, model).flatMap((tie): Owning[] => {
      const id = values.get(tie.reference);
      return typeof id === "string" ? [[tie, id]] : [];
    });
  }

  private notePostponed(ownings: Owning[]): void {
    const { postponed } = this.context;
    if (postponed?.hasOwners) postponed.judgeAgain(ownings);
  }

  private async breachesIn(records: PendingRecord[]): Promise<(Breach & { record: PendingRecord })[]> {
    const changed = records.filter(({ model, isChanged }) => isChanged && this.binds(model));
    // A default may have given a record its owner.
    await this.judge(changed);
    return changed.flatMap((record) => this.breachesOf(record).map((breach) => ({ ...breach, record })));
  }

  private breachesOf(record: PendingRecord): Breach[] {
    const { model, id, isNew, values, was, draft } = record;
    const gained = this.newOwnings(record);
    this.notePostponed([...gained, ...(isNew ? [] : this.holds.owningsOf(model, String(id)))]);
    const holds = isNew ? [] : this.holds.on(model, String(id));
    const [first] = holds;
    if (first && (was || draft !== undefined)) return [{ hold: first, key: was ? "model" : "draft" }];
    const edits = [...values.keys()].filter(isChosenBySomeone).flatMap((field) => {
      const hold = holds.find((one) => !leavesFree(one, field));
      return hold ? { hold, key: field.key } : [];
    });
    if (edits.length > 0) return edits;
    return gained.flatMap((owning) =>
      this.holds
        .through([owning])
        .slice(0, 1)
        // A row that is saved with its parent shows no reference to it.
        .map((hold) => ({
          hold,
          key: record.parent?.field === owning[0].reference ? "" : owning[0].reference.key,
        })),
    );
  }

  private problem(hold: Hold, link: RecordLink | undefined): Problem {
    return {
      path: "",
      code: "locked",
      params: { message: (locale) => wordHold(hold, link !== undefined, locale) },
      records: link && [link],
    };
  }

  /** Gives one problem, which names the first few records that meet the same lock. */
  private async refuse(holds: Hold[]): Promise<void> {
    const [first] = holds;
    if (!first) return;
    const alike = holds.filter(({ lock }) => lock === first.lock);
    const sample = [...new Map(alike.map((hold) => [hold.holder, hold])).values()].slice(0, SAMPLE_SIZE);
    const linkTo = await readableHolders(this.context, sample);
    const links = sample.flatMap((hold) => linkTo(hold) ?? []);
    throw new Refusal(409, [{ ...this.problem(first, links[0]), records: links[0] && links }]);
  }
}

/** For the end of an import, which has left the rows of its owners free for others to edit. */
export async function refuseLockedOwners(context: WriteContext, tie: Tie, ids: string[]): Promise<void> {
  for (const batch of batchesOf(ids, () => 0, JUDGED_AT_ONCE)) {
    await new LockGuard(context).refuseUnder(batch.map((id) => [tie, id]));
  }
}
