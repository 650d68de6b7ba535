import { isAdministrator } from "../../access/actor";
import { overrun } from "../../db/allowance";
import { database } from "../../db/client";
import { errorText, sqlState } from "../../db/errors";
import { linkObjectName } from "../../db/link-watch";
import { named } from "../../i18n/text";
import { naturalType } from "../../models/tables/column-types";
import type { Model } from "../../models/definitions";
import {
  type AdoptedModel,
  type Column,
  fullName,
  isAdopted,
  isPhysical,
  isSameTable,
  keyTypeOf,
} from "../../models/tables";
import { type Problem, quotable, Refusal, refusal } from "../../problems";
import type { Context } from "../../query/context";
import { linkUrls } from "../../settings";
import { currentCatalog } from "../../store/definitions";
import { readCatalogue } from "../../store/tables/catalogue";
import { linkAway } from "../../store/tables/links";

/**
 * An adopted table can be altered or dropped at any time. After a query fails, this checks whether that was the cause.
 */

// The SQLSTATEs for a changed name or type, a missing privilege, a view never refreshed, and a linked server's failure.
const SUSPECT_STATES = /^(42|3F|22P02|2200[378]|55000|08|HV|2F003|57P)/;

const UNFILLED = "55000";
const UNDEFINED_OBJECT = "42704";

/** For example, `text` and `varchar(200)`. Such a change breaks no query. */
function isReadAlike(old: Column, now: Column): boolean {
  return (
    naturalType(old) === naturalType(now) && keyTypeOf(old) === keyTypeOf(now) && old.isArray === now.isArray
  );
}

function driftOf(
  model: AdoptedModel,
  now: AdoptedModel["table"] | undefined,
): (Problem & { name: string })[] {
  const params = { model: named(model), table: fullName(model.table) };
  if (!now) return [{ path: "", code: "table_gone", params, name: model.table.name }];
  return model.table.columns.flatMap((old) => {
    const { name } = old;
    const column = now.columns.find((candidate) => candidate.name === name);
    if (column && isReadAlike(old, column)) return [];
    return {
      path: "",
      code: column ? "column_changed" : "column_gone",
      params: { ...params, column: name },
      name,
    };
  });
}

async function findTableProblem(
  models: AdoptedModel[],
  link: string | undefined,
  text: string,
): Promise<Refusal | undefined> {
  const schemas = [...new Set(models.map(({ table }) => table.schema))];
  const { found } = await readCatalogue(database(), { link, schemas });
  const drifts = models.flatMap((model) => {
    const now = found.find(({ table }) => isSameTable(table, model.table));
    if (now?.obstacle?.cause !== "unreadable") return driftOf(model, now?.table);
    const params = { model: named(model), table: fullName(model.table) };
    return { path: "", code: "table_unreadable" as const, params, name: model.table.name };
  });
  // In any server language, the error includes the name that was not found. It never names a changed type.
  const blamed = drifts.filter(({ code, name }) => text.includes(name) || code === "column_changed");
  return blamed.length > 0
    ? new Refusal(
        409,
        blamed.map(({ path, code, params }) => ({ path, code, params })),
      )
    : undefined;
}

async function diagnose(error: unknown): Promise<Refusal | undefined> {
  const [state, text] = [sqlState(error), errorText(error)];
  const adopted = (await currentCatalog(database())).models.filter(isAdopted);
  const unfilled = adopted.find(
    ({ table }) => table.kind === "materializedView" && text.includes(`"${table.name}"`),
  );
  if (state === UNFILLED && unfilled) {
    return refusal(409, "view_not_filled", { table: fullName(unfilled.table) });
  }
  for (const link of new Set(adopted.map(({ table }) => table.link))) {
    const models = adopted.filter(({ table }) => table.link === link);
    // PostgreSQL 15 does not say which server has no user mapping.
    if (link && state === UNDEFINED_OBJECT && !linkUrls().has(link)) return linkAway(link);
    if (link && new RegExp(`\\b${linkObjectName(link)}\\b`).test(text)) return linkAway(link);
    const found = await findTableProblem(models, link, text).catch((cause: unknown) =>
      cause instanceof Refusal && /^(08|HV|57P)/.test(state) ? cause : undefined,
    );
    if (found) return found;
  }
  return undefined;
}

/** Returns a refusal that names the table, column or linked server at fault, or else the original error. */
export async function explainTableError(error: unknown): Promise<unknown> {
  if (error instanceof Refusal || !SUSPECT_STATES.test(sqlState(error))) return overrun(error) ?? error;
  return (await diagnose(error).catch(() => undefined)) ?? error;
}

export async function rethrowTableError(error: unknown): Promise<never> {
  throw await explainTableError(error);
}

/** A view's SQL can fail on any row. The database's message may quote that row, so only administrators see it. */
export function viewFailure(context: Context, { table }: Model, error: unknown): Refusal | undefined {
  if (!table || isPhysical(table) || !/^(21|22|P0)/.test(sqlState(error))) return undefined;
  const message = isAdministrator(context.actor) ? quotable(errorText(error)) : "";
  return refusal(409, "view_failed", { table: fullName(table), message });
}
