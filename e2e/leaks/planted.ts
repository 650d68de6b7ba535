import { setTimeout } from "node:timers/promises";
import { picture } from "../../testing/picture";
import type { Site } from "../support/site";

/** One app, once in runtime models and once in adopted tables, with a marker wherever a clerk must not look. */

export const clerk = { email: "clerk@example.com", password: "a long password" };

const PLACES = [
  "hiddenField",
  "oldValue",
  "otherSale",
  "otherLine",
  "otherTag",
  "otherClient",
  "vault",
  "deleted",
  "lockMessage",
];

/** Each is in a file's name and in its bytes. */
const FILES = ["hiddenFile", "oldFile", "otherFile", "deletedFile", "looseFile"];

const marker = (store: string, place: string) => `zz${store}${place}zz`.toLowerCase();

/** Any marker. It names the stores, or random text such as an encrypted cursor would match now and then. */
export const MARKER = /zz(?:own|old)[a-z]+zz/g;

/** An adopted table has no trash. */
export const markersOf = (store: string) =>
  [...PLACES, ...FILES]
    .filter((place) => store === "own" || place !== "deleted")
    .map((place) => marker(store, place));

export const TABLES = `
  CREATE TABLE old_client (id serial PRIMARY KEY, name text, branch text);
  CREATE TABLE old_tag (id serial PRIMARY KEY, name text, branch text);
  CREATE TABLE old_sale (id serial PRIMARY KEY, name text, branch text, secret text, code text UNIQUE, client int REFERENCES old_client);
  CREATE TABLE old_line (id serial PRIMARY KEY, name text, branch text, sale int REFERENCES old_sale ON DELETE CASCADE);
  CREATE TABLE old_vault (id serial PRIMARY KEY, name text, sale int REFERENCES old_sale)`;

const text = (...keys: string[]) => keys.map((key) => ({ key, type: "text" }));
const computed = (key: string, formula: string) => ({ key, type: "computed", formula });

const RUNTIME = [
  { key: "own_client", fields: text("name", "branch") },
  { key: "own_tag", fields: text("name", "branch") },
  {
    key: "own_sale",
    fields: [
      ...text("name", "branch", "secret"),
      { key: "code", type: "text", unique: true },
      { key: "client", type: "reference", to: "own_client" },
    ],
  },
  {
    key: "own_line",
    fields: [
      ...text("name", "branch"),
      { key: "sale", type: "reference", to: "own_sale", onDelete: "cascade" },
    ],
  },
  { key: "own_vault", fields: [...text("name"), { key: "sale", type: "reference", to: "own_sale" }] },
];

const TOLD =
  "{{_title}} {{shouted}} {{$old.secret}} {{$old.client.name}} {{tags}} {{all_vaults}} {{secret_scan}}";

/** Every way by which one record can show what another holds. */
const additions = (store: string) => [
  {
    key: `${store}_sale`,
    title: 'name & " " & secret',
    list: null,
    fields: [
      { key: "client", reverse: "sales" },
      { key: "tags", type: "references", to: `${store}_tag`, reverse: "sales" },
      ...["scan", "secret_scan"].map((key) => ({ key, type: "file" })),
      computed("scan_name", "text(secret_scan)"),
      computed("shouted", "upper(secret)"),
      computed("client_name", "client.name"),
      computed("all_lines", 'join(lines, name, " ")'),
      computed("all_vaults", `join(@${store}_vault, name, " ")`),
    ],
    documents: [
      {
        key: "everything",
        name: "{{secret}} {{client}}",
        blocks: [
          { header: [{ text: "{{_title}} {{shouted}} {{client.all_sales}} {{tags}} {{secret_scan}}" }] },
          { values: ["secret", "client.name", "all_lines", "all_vaults"] },
          { sideBySide: [[{ picture: "secret_scan" }], [{ picture: "scan" }]] },
          { table: "lines", columns: ["name", "secret", "$record.secret"], sort: "secret" },
          { table: `@${store}_sale`, columns: ["_title", "client", "scan"], groupBy: "secret" },
          { table: `@${store}_vault`, columns: ["name"] },
        ],
      },
    ],
    actions: [
      {
        key: "file",
        when: "secret != 'none'",
        ask: [{ key: "client", type: "reference", to: `${store}_client` }],
        steps: [{ create: `${store}_vault`, values: { name: "secret & $input.client.name" } }],
      },
      { key: "tell", steps: [{ notify: "@user", text: TOLD }] },
      { key: "clash", steps: [{ set: { code: "'taken'" } }] },
    ],
    views: [
      { key: "secret", filter: `secret = "${marker(store, "hiddenField")}"` },
      { key: "pictured", layout: { type: "gallery", image: "secret_scan" } },
      { key: "charted", sort: "secret", columns: ["name", "secret"], chart: { by: "secret" } },
    ],
  },
  {
    key: `${store}_tag`,
    list: null,
    fields: [
      { key: "parent", type: "reference", to: `${store}_tag`, tree: true, onDelete: "clear" },
      computed("above", 'join(ancestors(parent), name, " ")'),
      computed("below", "descendants(parent)"),
    ],
  },
  {
    key: `${store}_line`,
    list: null,
    fields: [{ key: "sale", reverse: "lines" }, computed("secret", "sale.secret")],
  },
  {
    key: `${store}_client`,
    list: null,
    fields: [computed("all_sales", 'join(sales, _title, " ")')],
    actions: [{ key: "idle", when: "false", steps: [{ set: { name: "name" } }] }],
  },
];

const grants = (store: string) => [
  ...["client", "tag", "line", "sale"].map((model) => ({
    model: `${store}_${model}`,
    actions: ["read", "create", "update", "delete", "export", "import"],
    where: "branch = $user.branch",
    ...(model === "client" && { run: ["idle"] }),
    hide: model === "sale" ? ["secret", "secret_scan"] : [],
    run: model === "sale" ? ["file", "clash"] : [],
  })),
];

export interface Planted {
  store: string;
  /** A moment at which the old values and the deleted records were there. */
  asOf: string;
  records: { model: string; id: string }[];
  ids: Record<string, string>;
  files: Record<string, string>;
}

async function plantIn(site: Site, store: string): Promise<Planted> {
  const [ids, records]: [Planted["ids"], Planted["records"]] = [{}, []];
  const add = async (place: string, model: string, values: object) => {
    const isMarked = PLACES.includes(place);
    const own = {
      name: isMarked ? marker(store, place) : place,
      branch: model === "vault" ? undefined : isMarked ? "south" : "north",
    };
    const { id } = await site.create(`${store}_${model}`, { ...own, ...values });
    records.push({ model: `${store}_${model}`, id });
    return (ids[place] = id);
  };
  const files: Planted["files"] = {};
  for (const place of FILES) {
    const mark = Buffer.from(marker(store, place));
    files[place] = (
      await site.upload(`${mark}.png`, Buffer.concat([await picture(8, 8).png().toBuffer(), mark]))
    ).id;
  }
  const tags = [await add("tag", "tag", {}), await add("otherTag", "tag", { parent: ids.tag })];
  await add("lowTag", "tag", { parent: ids.otherTag });
  const [client, otherClient] = [await add("client", "client", {}), await add("otherClient", "client", {})];
  const sale = await add("sale", "sale", {
    client: otherClient,
    tags,
    secret: marker(store, "oldValue"),
    secret_scan: files.oldFile,
  });
  await add("secondSale", "sale", { client });
  await add("otherSale", "sale", { client, tags, code: "taken", scan: files.otherFile });
  await add("line", "line", { sale });
  await add("otherLine", "line", { sale });
  await add("lockedLine", "line", { sale: ids.otherSale });
  await add("vault", "vault", { sale });
  await add("deleted", "sale", { client, scan: files.deletedFile });
  await setTimeout(5);
  const asOf = new Date().toISOString();
  await setTimeout(5);
  await site.update(`${store}_sale`, sale, {
    secret: marker(store, "hiddenField"),
    secret_scan: files.hiddenFile,
  });
  const everyone = (await site.api("GET", "users")).items.map(({ id }: { id: string }) => id);
  for (const place of ["sale", "otherSale", "deleted"]) {
    const record = `models/${store}_sale/records/${ids[place]}`;
    const said = place === "sale" ? "Look" : marker(store, "otherSale");
    await site.api("POST", `${record}/comments`, { text: said, mentions: everyone });
    await site.api("POST", `${record}/actions/tell`, {});
  }
  await site.api("DELETE", `models/${store}_sale/records/${ids.deleted}`);
  const lock = { when: 'code = "taken"', message: marker(store, "lockMessage") };
  await site.define({ key: `${store}_sale`, lock });
  return { store, asOf, records, ids, files };
}

export async function plant(site: Site) {
  await site.api("POST", "schema/adopt", { schemas: ["public"] });
  // Adopting leaves out a column of that name.
  await site.api("POST", "schema/apply", {
    models: [{ key: "old_sale", fields: [{ key: "secret", column: "secret", type: "text" }] }],
  });
  await site.define(...RUNTIME, { key: "user", fields: text("branch") });
  const stores = ["own", "old"];
  await site.api("POST", "schema/apply", {
    models: stores.flatMap(additions),
    roles: [{ key: "clerk", grants: stores.flatMap(grants) }],
  });
  await site.api("POST", "users", { ...clerk, name: "Clerk", roles: ["clerk"], values: { branch: "north" } });
  return [await plantIn(site, "own"), await plantIn(site, "old")];
}
