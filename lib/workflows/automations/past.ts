import { type Sql, sql } from "../../db/sql";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import { Projection, type Row } from "../../query/projection";
import { Select } from "../../query/select";
import type { WriteContext } from "../../records/context";
import { justBefore } from "../../records/history/old-versions";
import { isCausedBy } from "../../records/history/via";
import { store } from "../../store";
import { oldVariable } from "../runner/frames";
import type { CheckedSteps } from "../steps";
import type { Run } from "../steps/step-type";

/** Records as they were before an operation. They are found by version, since a timestamp misleads under a race. */

const OWN = sql`own`;

/** For each record: the first version that the operation replaced, or else the current one. */
export function versionsBefore({ catalog, operation }: WriteContext, model: Model, ids: string[]): Sql {
  const root = catalog.rootOf(model);
  const { id } = operation.origin;
  return sql`(
    SELECT DISTINCT ON (id) * FROM ${store.versions(root, ids)} own
    WHERE ${store.hasId(root, OWN, ids)}
      AND (ended_at IS NULL OR operation = ${id}::uuid OR ${isCausedBy(sql`own.operation`, id)})
    ORDER BY id, ended_at, version
  )`;
}

/** The last versions of deleted records. */
export function deletedVersions({ catalog }: Context, model: Model, ids: string[]): Sql {
  const root = catalog.rootOf(model);
  return sql`(
    SELECT DISTINCT ON (id) * FROM ${store.versions(root, ids)} own
    WHERE ${store.hasId(root, OWN, ids)} AND deleted ORDER BY id, ended_at DESC, version DESC
  )`;
}

/** Gives each run the values that its formulas read from `$old`. */
export async function recallOld(context: WriteContext, checked: CheckedSteps, runs: Run[]): Promise<void> {
  const { db, catalog, operation } = context;
  if (checked.oldParts.length === 0 || runs.length === 0) return;
  const byId = new Map(runs.map((run) => [run.id, run]));
  const kept = new Select(context, checked.model, versionsBefore(context, checked.model, [...byId.keys()]));
  const past = kept.under({ ...context, oldAsOf: justBefore(await operation.timestamp(db)) });
  const { source } = kept;
  // A user's old versions lack what the account holds.
  const bindings = { subject: source, old: checked.model.builtIn ? undefined : source };
  const projection = new Projection(catalog, kept);
  const readId = projection.text(kept.id);
  const readers = checked.oldParts.map((part) => {
    const isTotal =
      part.node === "inline" && part.of.node === "root" && catalog.definitions.totals?.[part.field?.id ?? 0];
    // An old version has its own totals, which spares adding up the past.
    return projection.text(
      isTotal && bindings.old
        ? sql`(CASE WHEN ${source.alias}.ended_at IS NULL THEN ${past.value(part, bindings)} ELSE ${kept.value(part, bindings)} END)`
        : sql`(${past.value(part, bindings)})`,
    );
  });
  for (const row of await db.$queryRaw<Row[]>`SELECT ${projection.columns} FROM ${kept.from}`) {
    const run = byId.get(String(readId(row)));
    for (const [index, read] of readers.entries()) run?.variables.set(oldVariable(index), read(row));
  }
}
