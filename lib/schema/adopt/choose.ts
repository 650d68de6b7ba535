import { isStorable } from "../../fields/text";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import {
  type AdoptedModel,
  fullName,
  isAdopted,
  isSameTable,
  type Table,
  type TableName,
} from "../../models/tables";
import { type Problem, quotable, refuseIfAny } from "../../problems";
import type { Context } from "../../query/context";
import { type Found, readCatalogue } from "../../store/tables/catalogue";
import { whyLeftOut } from "./left-out";
import { followRenames } from "./renames";
import { withTrueKeys } from "./true-keys";

export interface TableRequest {
  schemas: string[];
  /** With or without the schema's name. By default, all but a framework's own. */
  tables?: string[];
  link?: string;
}

export interface Choice {
  /** The catalog, with the tables that have been renamed under their new names. */
  catalog: Catalog;
  fresh: Table[];
  gone: AdoptedModel[];
  skipped: { table: string; reason: Problem }[];
}

// Some room stays for its references of several columns, its links and its custom fields.
const MAX_COLUMNS = limits.fieldsPerModel - 50;

export function obstacleOf({ table, obstacle }: Found): Problem | undefined {
  if (obstacle) return { path: "", code: "table_obstacle", params: { name: "", ...obstacle } };
  return table.columns.length > MAX_COLUMNS
    ? { path: "", code: "table_too_wide", params: { max: MAX_COLUMNS } }
    : undefined;
}

const adoptable = (found: Found[]): Table[] =>
  found.filter((candidate) => !obstacleOf(candidate)).map(({ table }) => table);

export async function chooseTables(context: Context, request: TableRequest): Promise<Choice> {
  const { schemas, tables } = request;
  const link = request.link?.toLowerCase();
  // A table may have moved to any schema.
  const catalogue = await readCatalogue(context.db, { link });
  const catalog = followRenames(context.catalog, link, catalogue.found);
  const adopted = catalog.models
    .filter(isAdopted)
    .filter(({ table }) => table.link === link && schemas.includes(table.schema));
  const unknown = schemas.filter(
    (name) => !catalogue.schemas.includes(name) && !adopted.some(({ table }) => table.schema === name),
  );
  refuseIfAny(
    422,
    unknown.map((name) => ({ path: "schemas", code: "no_such_schema", params: { name: quotable(name) } })),
  );

  const isNamed = (table: TableName, name: string): boolean =>
    name === table.name || name === fullName(table);
  const isWanted = ({ table }: { table: TableName }): boolean =>
    schemas.includes(table.schema) && (tables?.some((name) => isNamed(table, name)) ?? true);
  const found = catalogue.found.filter(isWanted);
  const gone = adopted.filter(
    (model) => isWanted(model) && !found.some(({ table }) => isSameTable(table, model.table)),
  );
  const missing =
    tables?.filter((name) => ![...found, ...gone].some(({ table }) => isNamed(table, name))) ?? [];
  const isAsked = ({ table }: Found): boolean =>
    tables !== undefined || adopted.some((model) => isSameTable(model.table, table));
  const whySkipped = (candidate: Found): Problem | undefined =>
    obstacleOf(candidate) ?? (isAsked(candidate) ? undefined : whyLeftOut(candidate.table));
  const obstructed = found.flatMap((candidate) => {
    const reason = whySkipped(candidate);
    return reason ? { table: fullName(candidate.table), reason } : [];
  });
  const absent = [...gone.map(({ table }) => fullName(table)), ...missing.map(quotable)].map((table) => ({
    table,
    reason: { path: "", code: "no_such_table" as const, params: { table } },
  }));
  const fresh = found.filter((candidate) => !whySkipped(candidate)).map(({ table }) => table);
  return {
    catalog,
    fresh: await withTrueKeys({ ...context, catalog }, fresh),
    gone,
    skipped: [...obstructed, ...absent],
  };
}

/** What the catalogue says of tables that a blueprint names. One that cannot be adopted is not among them. */
export async function readTables(context: Context, names: TableName[]): Promise<Table[]> {
  const tables: Table[] = [];
  for (const link of new Set(names.map((name) => name.link))) {
    const schemas = names.filter((name) => name.link === link).map(({ schema }) => schema);
    const { found } = await readCatalogue(context.db, { link, schemas: schemas.filter(isStorable) });
    tables.push(...adoptable(found).filter((table) => names.some((name) => isSameTable(name, table))));
  }
  return withTrueKeys(context, tables);
}
