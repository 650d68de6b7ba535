import { totalsOf } from "../../../formula/dependencies";
import { type Field, type Model, rootId } from "../../../models/definitions";
import { modelsWithHook } from "../../../models/hooks";
import type { Owning, Tie } from "../../../models/record-locks";
import { SpilledList } from "../../../spilled-list";
import { store } from "../../../store";
import { nextBatch, type Postponed, type WriteContext } from "../../context";
import { refuseLockedOwners } from "../../locked/guard";
import { mayLockOwners } from "../../locked/races";
import { fieldsNeededNow } from "./needed-now";
import { type NotedChange, noteChange } from "./noted-changes";
import { giveLateNumbers } from "./numbers";
import { settle } from "./settle";

/**
 * An import or a bulk edit of many batches locks only the records that it writes. All that needs a lock on any other
 * waits until its end: sequence numbers, the targets of its references, its owners' versions, totals and related checks.
 */

/** A parent's total is worked out once for each of these that reaches it. */
const SETTLED_AT_ONCE = 100_000;

class Backlog implements Postponed {
  readonly changes = new SpilledList<NotedChange>();
  readonly unnumbered = new Set<Field>();
  readonly owners = new Map<Tie, Set<string>>();

  constructor(
    readonly hasOwners: boolean,
    private readonly mayNumberLate: (field: Field) => boolean,
  ) {}

  takesNumbersOf(field: Field): boolean {
    if (this.mayNumberLate(field)) this.unnumbered.add(field);
    return this.unnumbered.has(field);
  }

  judgeAgain(ownings: Owning[]): void {
    for (const [tie, id] of ownings) {
      this.owners.set(tie, (this.owners.get(tie) ?? new Set<string>()).add(id));
    }
  }

  keep({ changes, owners }: WriteContext): void {
    for (const change of changes) this.changes.push(noteChange(change));
    for (const { id, model } of owners.values()) this.changes.push({ action: "own", model: model.id, id });
    owners.clear();
  }
}

/** Runs `batches` batches of saves to a model, and then what they have postponed. One batch is an ordinary save. */
export async function postponingLocks<Result>(
  context: WriteContext,
  { model, batches }: { model: Model; batches: number },
  work: (context: WriteContext) => Promise<Result>,
): Promise<Result> {
  // A hook may read any number or total.
  const hasHooks = modelsWithHook(context.catalog, "beforeSave").some((one) => rootId(one) === rootId(model));
  if (batches <= 1 || hasHooks) return work(context);
  // A rule that reads a total is checked after the totals in any case.
  const beforeRules = fieldsNeededNow(context, model, { withRules: false });
  if (totalsOf(context.catalog).some(({ field }) => beforeRules.has(field))) return work(context);

  const needed = fieldsNeededNow(context, model, { withRules: true });
  const backlog = new Backlog(
    // The undo of a bulk edit finds its records by their timestamp, which postponed owners could change.
    context.operation.source === "import" && !mayLockOwners(context.catalog, model),
    (field) => !needed.has(field) && !store.traits(context.catalog.ownerOf(field)).assignsIds,
  );
  try {
    const result = await work({ ...context, postponed: backlog });
    // Numbering is the slow part, so it comes before any other model's records are locked.
    for (const field of backlog.unnumbered) await giveLateNumbers(context, field, backlog.changes);
    for (const [tie, ids] of backlog.owners) await refuseLockedOwners(context, tie, [...ids]);
    for (const noted of backlog.changes.batches(SETTLED_AT_ONCE)) {
      await settle(nextBatch(context), noted, backlog);
    }
    return result;
  } finally {
    backlog.changes.close();
  }
}
