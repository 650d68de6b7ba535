import { rm, stat } from "node:fs/promises";
import path from "node:path";
import { operator } from "../lib/access/actor";
import { database } from "../lib/db/client";
import { sql } from "../lib/db/sql";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { openSite } from "../lib/server/site";
import { provideSettings } from "../lib/settings";
import { table } from "../lib/store/native/relations";
import { tempFolder } from "../testing/temp-folder";
import { measure } from "./measure";

// `npm run bench:backup [RECORDS…]`: the time and the peak memory of the real commands, as a site grows.

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000, 3_000_000];

/** In SQL, because the write path would take longer than all that is measured. */
async function addNotes(first: number, last: number): Promise<void> {
  const model = (await getCatalog(operator)).model("note");
  const [code, text, amount] = model.fields.map(({ slot }) => sql`${String(slot)}::text`);
  await database().$executeRaw`
    INSERT INTO ${table(model)} (id, subtype, created_at, updated_at, data)
    SELECT nextval('fieldhouse_data.record_id'), ${model.id}, now(), now(), jsonb_build_object(
      ${code}, n, ${text}, repeat(md5(n::text) || ' ' || md5(n || '.') || ' ', 3), ${amount}, n || '.25'
    ) FROM generate_series(${first}::int, ${last}::int) n`;
}

const folder = await tempFolder();
const file = path.join(folder, "site.fieldhouse");
provideSettings({ FIELDHOUSE_DATA_DIR: folder, DATABASE_URL: "" });
const site = await openSite(() => undefined);
try {
  const fields = [
    { key: "code", type: "integer", unique: true },
    { key: "text", type: "text", required: true },
    { key: "amount", type: "decimal", scale: 2 },
  ];
  await applyBlueprint(operator, { format: 1, models: [{ key: "note", fields }] });
  const results = [];
  for (const [index, records] of [0, ...SIZES].entries()) {
    await addNotes((SIZES[index - 2] ?? 0) + 1, records);
    const backup = await measure(folder, "backup", file);
    const target = await tempFolder();
    const restore = await measure(target, "restore", file).finally(() => rm(target, { recursive: true }));
    const archive = `${((await stat(file)).size / 1e6).toFixed(0)} MB`;
    results.push({ records, archive, backup, restore, verify: await measure(folder, "verify") });
  }
  console.table(results);
} finally {
  await site.close();
  await rm(folder, { recursive: true });
}
