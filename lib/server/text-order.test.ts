import { expect, it } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom } from "../../testing/archives";
import { admin, column, create, createMany, define, list, read, refused, update } from "../../testing/site";
import { allValues } from "../../testing/transfer";
import { disconnect } from "../db/client";
import { keepIndexes } from "../indexes/upkeep";
import { watchIndexes } from "../indexes/watch";
import { backup } from "../transfer/backup";
import { followTextOrder } from "./text-order";

const COUNT = 6_000;
const STARTS = ["ámbar", "Zinc", "“quoted”", "🙂 smile", "ōkra", "birch", "Éclair"];

/** What another ICU and other rules of `unaccent` do: the same names then give other answers. */
async function changeServer(locale = "und-u-kr-latn-digit-symbol-punct") {
  const [column] = await query(
    "SELECT attname FROM pg_attribute WHERE attrelid = 'pg_collation'::regclass AND attname ~ '^coll(icu)?locale$'",
  );
  await query(`UPDATE pg_collation SET ${column} = '${locale}', collversion = '1.1'
    WHERE collname IN ('readable', 'und-x-icu')`);
  await query(`CREATE OR REPLACE FUNCTION fieldhouse.fold_accents(value text) RETURNS text LANGUAGE sql IMMUTABLE
    RETURN replace(lower(value), '🙂', 'happy')`);
  // A session keeps its collators, and a real upgrade ends them all.
  await disconnect();
}

async function said() {
  const lines: string[] = [];
  await followTextOrder((line) => lines.push(line));
  return lines;
}

it(
  "lists and finds every record after a change, also where no fingerprint was stored",
  () =>
    onNewSite(async () => {
      await define({ key: "item", title: "name", fields: [{ key: "name", type: "text" }] });
      const names = Array.from({ length: COUNT }, (_, index) => `${STARTS[index % STARTS.length]} ${index}`);
      await createMany(
        "item",
        names.map((name) => ({ name })),
      );
      await query("ANALYZE");
      await watchIndexes();
      await list("item", { sort: "name", search: "smile" });
      await list("item", { sort: "name" });
      await watchIndexes();
      await keepIndexes({ report: async () => {} });
      expect(await said()).toEqual([]);

      await changeServer();
      const listed = async () => new Set((await allValues("item", "name")).map(({ name }) => name)).size;
      const found = () => column("item", "name", { search: "happy 5995" });
      expect(await listed()).toBeLessThan(COUNT);
      expect((await faults()).map(({ code }) => code)).toEqual(["text_order_changed"]);

      expect(await said()).toEqual([expect.stringContaining("Rebuilding")]);
      expect([await listed(), await found()]).toEqual([COUNT, ["🙂 smile 5995"]]);
      expect([await faults(), await said()]).toEqual([[], []]);
      expect(await query("SELECT collname FROM pg_collation WHERE collversion = '1.1'")).toEqual([]);

      await changeServer("und");
      await query("UPDATE fieldhouse.site SET text_fingerprint = NULL");
      expect(await listed()).toBeLessThan(COUNT);
      await said();
      expect(await listed()).toBe(COUNT);
    }),
  120_000,
);

const shelves = [
  { key: "shelf", fields: [{ key: "first", type: "computed", formula: "min(books, name)" }] },
  {
    key: "book",
    fields: [
      { key: "name", type: "text" },
      { key: "shelf", type: "reference", to: "shelf", reverse: "books" },
    ],
  },
];

it("works stored totals out again, at a start and in a restore", async () => {
  const archive = await archivePath();
  const id = await onNewSite(async () => {
    await define(...shelves);
    const { id } = await create("shelf");
    await createMany(
      "book",
      ["🙂", "atlas"].map((name) => ({ name, shelf: id })),
    );
    expect((await read("shelf", id)).first).toBe("🙂");
    await changeServer();
    await said();
    expect((await read("shelf", id)).first).toBe("atlas");
    await backup(admin, archive);
    return id;
  });
  await onNewSite(async () => {
    await restoreFrom(archive);
    expect([(await read("shelf", id)).first, await faults()]).toEqual(["🙂", []]);
  });
});

it("keeps the records that a new folding makes equal, and those that a stale index let in", () =>
  onNewSite(async () => {
    await define({
      key: "member",
      fields: [
        { key: "email", type: "email", unique: true },
        { key: "note", type: "text" },
      ],
    });
    const emails = ["ax@example.test", "ay@example.test", "bx@example.test"];
    const [, second] = await createMany(
      "member",
      emails.map((email) => ({ email })),
    );
    await query(`CREATE OR REPLACE FUNCTION fieldhouse.comparable_email(value text) RETURNS text LANGUAGE sql IMMUTABLE
      RETURN replace(value, 'x@', 'y@')`);
    await disconnect();
    await create("member", { email: "bx@example.test" });

    await said();
    expect(await column("member", "email", { sort: "_id" })).toEqual([...emails, "bx@example.test"]);
    expect((await faults()).map(({ code }) => code)).toEqual(Array(4).fill("duplicate"));
    await update("member", second, { note: "still editable" });
    expect((await refused(create("member", { email: "ay@example.test" }))).code).toBe("duplicate");
  }));
