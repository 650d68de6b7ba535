import { createHash } from "node:crypto";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom, wholeState } from "../../testing/archives";
import {
  admin,
  column,
  create,
  createMany,
  define,
  defineFields,
  list,
  refused,
  remove,
  jobsOf,
} from "../../testing/site";
import { createUser } from "../auth/users";
import { longTransaction } from "../db/long-transaction";
import { listJobs } from "../jobs/queue";
import { restoreRecord } from "../records/operations/restore";
import { getCatalog, undoChange } from "../schema/apply";
import { startWorker } from "../server/worker";
import { store } from "../store";
import type { Entry, Manifest } from "./archive/format";
import { withArchive } from "./archive/read";
import { writeArchive } from "./archive/write";
import { backup } from "./backup";
import { thisRelease } from "./release";

// Written by earlier releases, and never to be written again. All hold the same small site.
const KEPT = "testing/archives";
const OLDEST = `${KEPT}/0003_jobs.fieldhouse`;

interface Contents {
  manifest: Manifest;
  tables: { header: Entry["header"]; text: string }[];
}

/** A copy of the oldest archive that has been edited, and has the right checksum for what it now holds. */
async function edited(edit: (contents: Contents) => unknown) {
  const contents = await withArchive(OLDEST, {}, async ({ manifest, entries }) => {
    const tables: Contents["tables"] = [];
    for await (const { header, content } of entries) {
      tables.push({ header, text: String(await buffer(content)) });
    }
    return { manifest, tables };
  });
  edit(contents);
  async function* bytesOf(text: string) {
    yield Buffer.from(text);
  }
  const file = await archivePath();
  const entries = contents.tables.map(({ header, text }) => ({ header, content: bytesOf(text) }));
  await writeArchive(file, contents.manifest, entries);
  return file;
}

const table = ({ tables }: Contents, name: string) => tables.find(({ header }) => header.name === name)!;

async function laterRelease(script: string) {
  const { migrations } = await thisRelease();
  return {
    version: "99.0.0",
    migrations: [...migrations, { name: "9999_later", checksum: "later", script }],
  };
}

async function expectRefusal(restoring: () => Promise<unknown>, message: string | RegExp) {
  const before = await wholeState();
  await expect(restoring()).rejects.toThrow(message);
  expect(await wholeState()).toEqual(before);
}

describe("an archive from an earlier release", async () => {
  it.each(await readdir(KEPT))("%s gives a site that works, and whose unfinished job goes on", (name) =>
    onNewSite(async () => {
      const stopWorker = await startWorker();
      try {
        await restoreFrom(`${KEPT}/${name}`);
        await expect
          .poll(async () => new Set((await listJobs(admin)).map(({ state }) => state)), { timeout: 30_000 })
          .toEqual(new Set(["done"]));
      } finally {
        await stopWorker();
      }
      expect((await list("bill")).items).toMatchObject([
        { values: { number: "B1", total: "12345678901234567891.75", size: 2, tags: [{ title: "Urgent" }] } },
      ]);
      expect(await column("user", "email")).toEqual(["grace@example.com"]);
      expect(await query("SELECT count(*)::int FROM fieldhouse_data.versions")).toEqual([4]);
      expect((await create("bill")).values.number).toBe("B3");
      expect((await refused(create("tag", { name: "Urgent" }))).code).toBe("duplicate");
      expect(await faults()).toEqual([]);
    }),
  );

  it("is loaded into the tables of its time, which later migrations then change", async () => {
    const file = await archivePath();
    await onNewSite(async () => {
      await defineFields("note", { key: "number", type: "sequence" });
      await create("note");
      await backup(admin, file);
    });
    const release = await laterRelease(`
      ALTER TABLE fieldhouse.counter RENAME last TO next;
      UPDATE fieldhouse.counter SET next = next + 1;
      ALTER TABLE fieldhouse.account RENAME TO login;
      CREATE TABLE fieldhouse.census AS SELECT tablename FROM pg_tables WHERE tablename ~ '^model_[0-9]'`);
    await onNewSite(async () => {
      await restoreFrom(file, release);
      expect(await query("SELECT next FROM fieldhouse.counter")).toEqual(["2"]);
      expect(await query("SELECT provider_id FROM fieldhouse.login")).toEqual(["credential"]);
      expect(await query("SELECT * FROM fieldhouse.census")).toHaveLength(2);
      expect(await query("SELECT migration_name FROM fieldhouse._prisma_migrations ORDER BY 1")).toEqual(
        release.migrations.map(({ name }) => name),
      );
    });
  });

  it("changes nothing if one of those migrations fails", () =>
    onNewSite(async () => {
      const release = await laterRelease("SELECT 1 / 0");
      await expectRefusal(() => restoreFrom(OLDEST, release), "nothing was changed: division by zero");
    }));
});

it("keeps what an undo and the trash need, and finishes a conversion that was under way", async () => {
  const file = await archivePath();
  const { removal, deleted } = await onNewSite(async () => {
    await defineFields("scrap", { key: "code", type: "text", unique: true });
    await create("scrap", { code: "Kept" });
    const { change } = await define({ key: "scrap", remove: true });
    await defineFields("note", { key: "size", type: "text" });
    const ids = await createMany(
      "note",
      Array.from({ length: 4_500 }, () => ({ size: "7" })),
    );
    await remove("note", ids[0]);
    let converting: Promise<unknown> | undefined;
    await longTransaction({ mode: "write" }, async ({ db }) => {
      // The conversion cannot get past its last batch while this is held.
      await store.lock(db, (await getCatalog(admin)).model("note"), ids.slice(-1), "update");
      converting = defineFields("note", { key: "size", type: "integer" });
      await expect
        .poll(async () => (await jobsOf("conversion"))[0]?.progress, { timeout: 30_000 })
        .toBeGreaterThan(0.5);
      await backup(admin, file);
    });
    await converting;
    return { removal: change!, deleted: ids[0] };
  });
  await onNewSite(async () => {
    await restoreFrom(file);
    expect(await column("note", "size", { limit: 1 })).toEqual(["7"]);
    const stopWorker = await startWorker();
    await expect
      .poll(() => jobsOf("conversion"), {
        timeout: 30_000,
      })
      .toMatchObject([{ state: "done" }])
      .finally(stopWorker);
    await restoreRecord(admin, "note", deleted);
    expect((await list("note", { filter: "size = 7", count: "exact" })).count?.value).toBe(4_500);
    await undoChange(admin, removal);
    expect(await column("scrap", "code")).toEqual(["Kept"]);
    expect(
      await query("SELECT indexname FROM pg_indexes WHERE indexname ~ '^model_\\d+_unique'"),
    ).toHaveLength(1);
    expect(await faults()).toEqual([]);
  });
});

describe("a site that is not empty is refused", () => {
  it("when it has a model, or has had one", () =>
    onNewSite(async () => {
      await defineFields("note", { key: "text", type: "text" });
      await expectRefusal(() => restoreFrom(OLDEST), "already has models");
      await define({ key: "note", remove: true });
      await expectRefusal(() => restoreFrom(OLDEST), "already has models");
    }));

  it("when it has a second user", () =>
    onNewSite(async () => {
      await createUser(admin, { email: "bob@example.com", name: "Bob", password: "long enough", roles: [] });
      await expectRefusal(() => restoreFrom(OLDEST), "already has users");
    }));

  it("when another restore gets there first", () =>
    onNewSite(async () => {
      const outcomes = await Promise.allSettled([restoreFrom(OLDEST), restoreFrom(OLDEST)]);
      expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
      expect(await column("bill", "number")).toEqual(["B1"]);
    }));
});

it("drops nothing of anybody else's that shares the database", () =>
  onNewSite(async () => {
    await query("CREATE TABLE public.theirs (name text)");
    await query("CREATE INDEX their_index ON public.theirs USING gin (name fieldhouse.gin_trgm_ops)");
    await query('CREATE VIEW public.their_view AS SELECT email FROM fieldhouse."user"');
    await expectRefusal(() => restoreFrom(OLDEST), "their_view depends on");
    await query("DROP VIEW public.their_view");
    await restoreFrom(OLDEST);
    expect(await query("SELECT indexname FROM pg_indexes WHERE schemaname = 'public'")).toEqual([
      "their_index",
    ]);
  }));

describe("an archive is refused", () => {
  async function opening(bytes: Buffer | string, file: string) {
    await writeFile(file, bytes);
    return withArchive(file, {}, async () => "accepted").catch(({ message }) => message);
  }

  it("before any of it is used, wherever it is cut or changed", async () => {
    const [whole, file] = [await readFile(OLDEST), await archivePath()];
    expect(await opening(whole, file)).toBe("accepted");
    for (let place = 0; place < whole.length; place += place < 64 || place > whole.length - 80 ? 1 : 37) {
      const changed = Buffer.from(whole);
      changed[place] ^= 1;
      const message =
        place < whole.indexOf("\n") + 1 ? /is not a Fieldhouse archive|is damaged/ : /is damaged/;
      expect(await opening(whole.subarray(0, place), file)).toMatch(message);
      expect(await opening(changed, file)).toMatch(message);
    }
    expect(await opening(Buffer.concat([whole, Buffer.from("\n")]), file)).toMatch("is damaged");
  });

  it("when it is no archive, or is in a newer format", async () => {
    const file = await archivePath();
    expect(await opening('{"format": 1}', file)).toMatch("is not a Fieldhouse archive");
    expect(await opening("Fieldhouse archive 2\nanything", file)).toMatch("is in a newer format (2)");
    const notGzip = Buffer.from("Fieldhouse archive 1\nanything");
    const checksum = createHash("sha256").update(notGzip).digest();
    expect(await opening(Buffer.concat([notGzip, checksum]), file)).toMatch("is damaged");
    await expect(restoreFrom(KEPT)).rejects.toThrow("not a plain file");
    await expect(restoreFrom(`${KEPT}/none`)).rejects.toThrow("(ENOENT)");
  });

  const edits: [string, (contents: Contents) => unknown, string][] = [
    ["is from a later version", ({ manifest }) => (manifest.release = "10.0.0"), "from a newer release"],
    [
      "has an unknown migration",
      ({ manifest }) => manifest.migrations.push({ name: "9999_later", checksum: "x" }),
      "from a newer release",
    ],
    ["had other migrations", ({ manifest }) => (manifest.migrations[1].checksum = "x"), "has changed since"],
    [
      "has a bad row with many after it",
      (contents) => (table(contents, "counter").text = `x\t1\n${"1\t1\n".repeat(2_000_000)}`),
      "invalid input syntax",
    ],
    ["has an account with no user", (contents) => (table(contents, "user").text = ""), "foreign key"],
    [
      "has SQL for a column's name",
      (contents) => (table(contents, "counter").header.columns[0] = 'last") FROM STDIN; --'),
      "does not exist",
    ],
    [
      "has SQL for an id",
      (contents) => {
        const definitions = table(contents, "definitions");
        definitions.text = definitions.text.replaceAll('"id":4,', '"id":"4 (); SELECT 1; --",');
      },
      "definitions that Fieldhouse did not write",
    ],
  ];

  it.each(edits)("with nothing changed, when it %s", (_, edit, message) =>
    onNewSite(async () => {
      const file = await edited(edit);
      await expectRefusal(() => restoreFrom(file), message);
      expect(await column("user", "email")).toEqual(["ada@example.com"]);
    }),
  );
});
