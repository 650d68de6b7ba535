import { operator } from "../../access/actor";
import type { Db } from "../../db/client";
import { enqueue } from "../../jobs/queue";
import { Catalog } from "../../models/catalog";
import { type Definitions, DEFINITIONS_FORMAT } from "../../models/definitions";
import type { SavedSelection } from "../../models/views";
import { currentVersion, definitionsAt } from "../../store/definitions";
import { formulasIn } from "../kinds";
import { filterOf } from "../kinds/views";
import { traceEarlierKeys } from "../keys/trace";
import { placeTotals } from "../totals";
import { FormerKeys, upgradeFormulas } from "./formulas";
import { removeSecretFields } from "./secrets";
import { tableUpgrade } from "./tables";

/** What an upgrade does to stored definitions, where it takes the formula checker and so cannot be a SQL migration. */

// Formulas are only checked here, and what is stored of them does not depend on the zone.
const catalogOf = (definitions: Definitions, version: number): Catalog =>
  new Catalog(definitions, version, "UTC");

/** Users' own views and pins. Gives those that have changed. */
function upgradeFilters(
  catalog: Catalog,
  rows: { id: number; modelId: number; content: string }[],
  formerKeys: FormerKeys,
): { where: { id: number }; data: { content: string } }[] {
  return rows.flatMap(({ id, modelId, content }) => {
    const model = catalog.findModel(modelId);
    if (!model) return [];
    const selection: SavedSelection = JSON.parse(content);
    upgradeFormulas(() => [catalog, filterOf(catalog, model, selection, "")], formerKeys);
    const upgraded = JSON.stringify(selection);
    return upgraded === content ? [] : { where: { id }, data: { content: upgraded } };
  });
}

async function upgradeLatest(db: Db, catalog: Catalog, formerKeys: FormerKeys): Promise<void> {
  for (const update of upgradeFilters(catalog, await db.personalView.findMany(), formerKeys)) {
    await db.personalView.update(update);
  }
  for (const update of upgradeFilters(catalog, await db.pin.findMany(), formerKeys)) {
    await db.pin.update(update);
  }
  // A total whose formula now compiles to other SQL is stored anew.
  const before = catalogOf({ ...catalog.definitions }, catalog.version);
  for (const backfill of placeTotals(before, { db, actor: operator, catalog })) {
    await enqueue(db, "backfill", backfill);
  }
}

export async function needsUpgrade(db: Db): Promise<boolean> {
  return (await definitionsAt(db, await currentVersion(db))).format !== DEFINITIONS_FORMAT;
}

/** Every version is rewritten in place, so that any change can still be undone. It needs a transaction. */
export async function upgradeDefinitions(db: Db): Promise<void> {
  await db.$executeRaw`SELECT fieldhouse.hold_definitions(true)`;
  if (!(await needsUpgrade(db))) return;
  const [latest, formerKeys] = [await currentVersion(db), new FormerKeys()];
  const { format = 1 } = await definitionsAt(db, latest);
  const upgradeTables = format < 3 ? await tableUpgrade(db) : undefined;
  let previous: Definitions | undefined;
  for (let version = 1; version <= latest; version += 1) {
    const definitions = await definitionsAt(db, version);
    if (definitions.format === undefined) {
      upgradeFormulas(() => {
        const catalog = catalogOf(definitions, version);
        return [catalog, formulasIn(catalog)];
      }, formerKeys);
    }
    upgradeTables?.(definitions);
    if (previous && format < 4) definitions.keys = traceEarlierKeys(previous, definitions);
    previous = definitions;
    definitions.format = DEFINITIONS_FORMAT;
    const catalog = catalogOf(definitions, version);
    formerKeys.note(catalog);
    if (version === latest && format < 2) await upgradeLatest(db, catalog, formerKeys);
    await db.definitions.update({ where: { version }, data: { document: JSON.stringify(definitions) } });
  }
  if (format < 3) await removeSecretFields(db, catalogOf(await definitionsAt(db, latest), latest));
}
