import type { Db } from "../db/client";
import { Catalog } from "../models/catalog";
import type { Definitions } from "../models/definitions";
import { settings } from "../settings";

let cached: Catalog | undefined;

async function catalogAt(db: Db, version: number): Promise<Catalog> {
  if (cached?.version === version) return cached;
  const { document } = await db.definitions.findUniqueOrThrow({
    where: { version },
    select: { document: true },
  });
  return (cached = new Catalog(JSON.parse(document), version, settings().timeZone));
}

/** The definitions in force. Asking for the version each time is what lets instances share a database. */
export async function currentCatalog(db: Db): Promise<Catalog> {
  const [{ version }] = await db.$queryRaw<
    [{ version: number }]
  >`SELECT max(version) AS version FROM fieldhouse.definitions`;
  return catalogAt(db, version);
}

/** The definitions, kept from changing until the transaction ends. To change them, hold them alone. */
export async function holdCatalog(db: Db, { alone }: { alone: boolean }): Promise<Catalog> {
  const [{ version }] = await db.$queryRaw<
    [{ version: number }]
  >`SELECT fieldhouse.hold_definitions(${alone}) AS version`;
  return catalogAt(db, version);
}

export async function saveDefinitions(
  db: Db,
  version: number,
  definitions: Definitions,
  change: { steps: unknown[]; userId: string | null },
): Promise<void> {
  const document = JSON.stringify(definitions);
  await db.definitions.create({
    data: { version, document, steps: JSON.stringify(change.steps), createdBy: change.userId },
    select: { version: true },
  });
}
