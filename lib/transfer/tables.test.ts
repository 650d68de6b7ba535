import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom } from "../../testing/archives";
import { admin, create, createDatabase, define, history, read, refused, update } from "../../testing/site";
import { adopt, elsewhere } from "../../testing/tables";
import { getCatalog } from "../schema/apply";
import { toBlueprint } from "../schema/export";
import { renewLinks } from "../server/links";
import { provideSettings } from "../settings";
import { withArchive } from "./archive/read";
import { backup } from "./backup";

const SHOP =
  "CREATE TABLE public.item (code text PRIMARY KEY, name text); INSERT INTO public.item VALUES ('a', 'Axe')";
const PASSWORD = "never-in-an-archive";
const reader = `archive_reader_${process.pid}`;
let other: Awaited<ReturnType<typeof createDatabase>>;
let linkUrl: string;

beforeAll(async () => {
  other = await createDatabase();
  linkUrl = Object.assign(new URL(other.url), { username: reader, password: PASSWORD }).href;
  await elsewhere(
    `CREATE TABLE public.maker (id int PRIMARY KEY, name text); INSERT INTO public.maker VALUES (1, 'Smith');
     CREATE ROLE ${reader} LOGIN PASSWORD '${PASSWORD}'; GRANT SELECT ON public.maker TO ${reader}`,
    other.url,
  );
});

afterAll(async () => {
  await elsewhere(`DROP OWNED BY ${reader}; DROP ROLE ${reader}`, other.url);
  await other.drop();
});

async function archivedSite() {
  const file = await archivePath();
  provideSettings({ FIELDHOUSE_LINK_OLD: linkUrl });
  const state = await onNewSite(async () => {
    await elsewhere(SHOP);
    await adopt("public");
    await adopt("public", { link: "old" });
    await define(
      { key: "item", fields: [{ key: "maker", type: "reference", to: "maker" }] },
      { key: "note", fields: [{ key: "item", type: "reference", to: "item" }] },
    );
    await update("item", "a", { maker: "1" });
    await create("note", { item: "a" });
    await backup(admin, file);
    return { blueprint: toBlueprint(await getCatalog(admin)), edits: await history("item", "a") };
  });
  return { file, ...state };
}

it("carries custom values and history, and neither the tables' rows nor a link's password", async () => {
  const { file, edits } = await archivedSite();
  await withArchive(file, {}, async ({ entries }) => {
    for await (const { content } of entries) expect(String(await buffer(content))).not.toContain(PASSWORD);
  });
  provideSettings({ FIELDHOUSE_LINK_OLD: "" });
  await onNewSite(async () => {
    await restoreFrom(file);
    expect(await faults()).toEqual([]);
    provideSettings({ FIELDHOUSE_LINK_OLD: linkUrl });
    await renewLinks();
    expect((await refused(read("item", "a"))).code).toBe("table_gone");
    await elsewhere(SHOP);
    expect(await read("item", "a")).toMatchObject({ name: "Axe", maker: { title: "Smith" } });
    expect(await history("item", "a")).toEqual(edits);
  });
});

it("has a blueprint that gives another site the same models", async () => {
  const { blueprint } = await archivedSite();
  await onNewSite(async () => {
    await elsewhere(SHOP);
    await define(...blueprint.models);
    const byKey = ({ models }: typeof blueprint) => new Map(models.map((model) => [model.key, model]));
    expect(byKey(toBlueprint(await getCatalog(admin)))).toEqual(byKey(blueprint));
  });
});

it("is refused with anything but a name for a link", async () => {
  const file = await archivePath();
  provideSettings({ FIELDHOUSE_LINK_OLD: linkUrl });
  await onNewSite(async () => {
    await adopt("public", { link: "old" });
    await query(`INSERT INTO fieldhouse.definitions (version, document, steps, created_at)
      SELECT 99, replace(document, '"link":"old"', '"link":"no name"'), steps, created_at
      FROM fieldhouse.definitions WHERE version = 2`);
    await backup(admin, file);
  });
  await onNewSite(() =>
    expect(restoreFrom(file)).rejects.toThrow("definitions that Fieldhouse did not write"),
  );
});
