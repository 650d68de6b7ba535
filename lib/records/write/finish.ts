import { word } from "../../i18n/messages";
import { pluralOf } from "../../i18n/text";
import { rootId } from "../../models/definitions";
import { aboutRecords, type Problem, refuseIfAny, type RefusalStatus } from "../../problems";
import { obstacle, sampleRecords, withIds } from "../../query/sample";
import { Select } from "../../query/select";
import { store } from "../../store";
import { Operation } from "../../store/operation";
import { takeTurn, type WriteContext } from "../context";
import { type Invariant, invariantsOf } from "../checks/invariants";
import { touchOwners } from "../owned/owners";
import type { PendingRecord } from "./pending";
import { checkKeptInScope } from "../grants/indirect-changes";
import { arrivalsIn, staleBy, type Written } from "../totals/stale";
import { refuseDeferredFaults } from "../adopted/faults";
import { settleTotals } from "../totals";
import { checkScopes } from "../grants/after-write";

async function brokenIn(context: WriteContext, invariant: Invariant, written: Written[]): Promise<string[]> {
  const { model, reads, coversNew, turn, fails } = invariant;
  const stale = [
    ...(coversNew ? arrivalsIn(rootId(model), written) : []),
    ...(await staleBy(context, reads, written)),
  ];
  if (stale.length === 0) return [];
  if (turn) await takeTurn(context, turn);
  const ids = [...(await store.lock(context.db, model, [...new Set(stale)], "update")).keys()];
  const select = new Select(context, model);
  const isBroken = fails(select);
  const rows = await context.db.$queryRaw<{ id: string }[]>`
    SELECT ${select.id}::text FROM ${select.from} WHERE ${withIds(ids)(select)} AND ${isBroken}`;
  return rows.map(({ id }) => id);
}

/** A record of the request has the problem at its own fields. Any other is named. */
async function problemsOf(
  context: WriteContext,
  { model, fields, problem: { code, params } }: Invariant,
  ids: string[],
  staged: PendingRecord[],
): Promise<Problem[]> {
  const others = new Set(ids);
  const own = staged.filter((record) => rootId(record.model) === rootId(model));
  for (const record of own) if (others.delete(String(record.id))) record.reportAt(fields, code, params);
  if (others.size === 0) return [];
  const sample = await sampleRecords(context, model, withIds([...others]));
  return [
    obstacle(sample, {
      path: "",
      code: "breaks_others",
      params: {
        ...aboutRecords(sample),
        models: (locale) => pluralOf(model, locale),
        cause: (locale) => word(locale, "problems", code, params),
      },
      records: sample.records,
    }),
  ];
}

/** Ends an operation: brings up to date all that follows from its writes, and refuses them if they broke a rule or a grant. */
export async function finishOperation(
  context: WriteContext,
  staged: PendingRecord[] = [],
  status: RefusalStatus = 422,
): Promise<void> {
  await refuseDeferredFaults(context, staged);
  await touchOwners(context);
  await settleTotals(context);
  const written = context.written.splice(0);
  context.operation = new Operation();
  const problems: Problem[] = [];
  for (const invariant of invariantsOf(context.catalog)) {
    problems.push(
      ...(await problemsOf(context, invariant, await brokenIn(context, invariant, written), staged)),
    );
  }
  refuseIfAny(status, [...staged.flatMap((record) => record.problems), ...problems]);
  await checkScopes(context, staged);
  await checkKeptInScope(context);
}
