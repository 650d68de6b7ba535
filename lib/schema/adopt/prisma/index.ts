import { fullName, isSameTable, nameOnly } from "../../../models/tables";
import type { Choice, TableRequest } from "../choose";
import type { ParsedSchema } from "./parse";
import { prismaTables } from "./tables";

/** The schemas that a file names with `@@schema`. */
export function schemasIn(schema: ParsedSchema | undefined): string[] {
  return [...new Set(schema?.models.map((model) => model.schema ?? "public") ?? ["public"])];
}

/** Without a file, each table keeps what the last one said. */
export function keepPrisma(choice: Choice): Choice {
  const known = choice.catalog.models.flatMap(({ table }) => table ?? []);
  const fresh = choice.fresh.map((table) => {
    const prisma = known.find((old) => isSameTable(old, table))?.prisma;
    return prisma ? { ...table, prisma } : table;
  });
  return { ...choice, fresh };
}

/** Adds the file's words to the chosen tables. Its models that have no table are reported as skipped. */
export function addPrisma(
  choice: Choice,
  schema: ParsedSchema,
  { schemas, link, tables }: TableRequest,
): Choice {
  const { fresh, skipped } = choice;
  // A model with no `@@schema` is in whichever schema the application's URL names.
  const inFile = (name: string): number =>
    fresh.filter(
      (table) =>
        table.schema === name && schema.models.some((model) => (model.dbName ?? model.name) === table.name),
    ).length;
  const [home = "public"] = schemas.toSorted((a, b) => inFile(b) - inFile(a));
  const described = prismaTables(schema, (name, place) =>
    nameOnly({ link: link?.toLowerCase(), schema: place ?? home, name }),
  );
  const missing = described
    .filter(
      (one) => !tables && schemas.includes(one.schema) && !fresh.some((table) => isSameTable(table, one)),
    )
    .map(fullName)
    .filter((table) => !skipped.some((other) => other.table === table))
    .map((table) => ({ table, reason: { path: "", code: "no_such_table" as const, params: { table } } }));
  return {
    ...choice,
    fresh: fresh.map((table) => {
      const prisma = described.find((one) => isSameTable(one, table))?.prisma;
      // Through JSON to drop `undefined`, so that it can be compared with the stored copy.
      return prisma ? { ...table, prisma: JSON.parse(JSON.stringify(prisma)) } : table;
    }),
    skipped: [...skipped, ...missing],
  };
}
