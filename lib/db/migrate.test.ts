import { readFile } from "node:fs/promises";
import type pg from "pg";
import { expect, it, onTestFinished } from "vitest";
import { createDatabase } from "../../testing/site";
import { connect } from "./connect";
import { migrate } from "./migrate";

async function scratch(options = "") {
  const { url, drop } = await createDatabase(options);
  onTestFinished(drop);
  return { url, client: await connect(url) };
}

const lines = async (client: pg.Client, query: string) =>
  (await client.query({ text: query, rowMode: "array" })).rows.map((row) => row.join(" ")).sort();

const SQL_TYPES: Record<string, string> = {
  String: "text",
  "String[]": "_text",
  Int: "int4",
  "Int[]": "_int4",
  Float: "float8",
  BigInt: "int8",
  Boolean: "bool",
  DateTime: "timestamptz",
  Json: "jsonb",
  Bytes: "bytea",
};

it("leaves the columns, keys and indexes that schema.prisma describes", async () => {
  const columns: string[] = [];
  const indexes: string[] = [];
  for (const [, body] of (await readFile("prisma/schema.prisma", "utf8")).matchAll(
    /^model \w+ \{([^]*?)^\}/gm,
  )) {
    const table = /@@map\("(\w+)"\)/.exec(body)![1];
    const names = new Map<string, string>();
    for (const [, name, type, optional, rest] of body.matchAll(/^ {2}(\w+) +(\w+(?:\[\])?)(\??)(.*)$/gm)) {
      if (!SQL_TYPES[type]) continue;
      names.set(name, /@map\("(\w+)"\)/.exec(rest)?.[1] ?? name);
      columns.push(
        `${table} ${names.get(name)} ${/@db\.(VarChar|Uuid)/.exec(rest)?.[1].toLowerCase() ?? SQL_TYPES[type]} ${optional || type.endsWith("]") ? "YES" : "NO"}`,
      );
      if (/@(id|unique)/.test(rest)) indexes.push(`${table} true ${names.get(name)}`);
    }
    for (const [, kind, keys] of body.matchAll(/@@(id|unique|index)\(\[(.*?)\]/g)) {
      indexes.push(
        `${table} ${kind !== "index"} ${keys
          .split(", ")
          .map((key) => names.get(key))
          .join(", ")}`,
      );
    }
  }

  const { client } = await scratch();
  await migrate(client);
  expect(columns.length).toBeGreaterThan(40);
  expect(
    await lines(
      client,
      "SELECT table_name, column_name, udt_name, is_nullable FROM information_schema.columns WHERE table_schema = 'fieldhouse' AND table_name !~ '^_'",
    ),
  ).toEqual(columns.sort());
  expect(
    await lines(
      client,
      "SELECT tablename, indexdef ~ 'UNIQUE', substring(indexdef FROM '\\((.*?)\\)') FROM pg_indexes WHERE schemaname = 'fieldhouse' AND tablename !~ '^_'",
    ),
  ).toEqual(indexes.sort());
});

it("lets instances migrate at the same moment, and keeps to its own schemas", async () => {
  const { url, client } = await scratch();
  await Promise.all([client, await connect(url), await connect(url)].map(migrate));
  const elsewhere = `SELECT DISTINCT nspname FROM pg_namespace n WHERE nspname !~ '^(pg_|information_schema|fieldhouse)'
    AND (EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid) OR EXISTS (SELECT FROM pg_proc WHERE pronamespace = n.oid))`;
  expect(await lines(client, elsewhere)).toEqual([]);
  expect(await lines(client, "SELECT count(*) FROM fieldhouse.definitions")).toEqual(["1"]);
});

it("uses an extension where the database's owner put it, and needs no particular locale", async () => {
  const { client } = await scratch("TEMPLATE template0 LOCALE_PROVIDER libc LOCALE 'C' ENCODING 'UTF8'");
  await client.query('CREATE SCHEMA "My Tools"; CREATE EXTENSION unaccent SCHEMA "My Tools"');
  await migrate(client);
  expect(await lines(client, "SELECT fieldhouse.searchable('ŁÓDŹ МОСКВА')")).toEqual(["lodz москва"]);
});

it("refuses a database from a newer release, and one that is not UTF8", async () => {
  const { client } = await scratch();
  await migrate(client);
  await client.query(
    "INSERT INTO fieldhouse._prisma_migrations (id, checksum, migration_name) VALUES ('x', 'x', '9999_later')",
  );
  await expect(migrate(client)).rejects.toThrow("from a newer release");
  await expect(
    migrate((await scratch("TEMPLATE template0 LOCALE_PROVIDER libc LOCALE 'C' ENCODING 'LATIN1'")).client),
  ).rejects.toThrow("UTF8");
});
