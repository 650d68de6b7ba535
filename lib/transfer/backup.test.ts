import { mkdir, readdir, readFile, readlink, stat, symlink } from "node:fs/promises";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { expect, it } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom, wholeState } from "../../testing/archives";
import { admin, change, create, createMany, define, defineFields, list, refused } from "../../testing/site";
import { longTransaction } from "../db/long-transaction";
import { getCatalog } from "../schema/apply";
import { dump } from "../store/physical/dump";
import { backup } from "./backup";

/** Enough to be read in several parts. */
async function fillNotes() {
  await defineFields("note", { key: "code", type: "integer", unique: true }, { key: "text", type: "text" });
  await createMany(
    "note",
    Array.from({ length: 4_000 }, (_, code) => ({ code, text: "x".repeat(1_500) })),
  );
  return `model_${(await getCatalog(admin)).model("note").id}`;
}

/** Dumps one table, and does something else once its first part has been read. */
function dumpAround(name: string, meanwhile: () => Promise<unknown>) {
  return longTransaction({ mode: "snapshot" }, async ({ connection }) => {
    const { tables } = await dump(connection);
    let other: Promise<unknown> | undefined;
    let parts = 0;
    const onPart = () => {
      parts += 1;
      other ??= meanwhile();
    };
    const rows = await buffer(tables.find(({ table }) => table.name === name)!.rows(onPart));
    // The snapshot is still open here, so this never ends if it has kept a lock that the other work needs.
    await other;
    return { lines: rows.toString().split("\n").length - 1, parts };
  });
}

it("holds one moment, while parents and their children are being saved", async () => {
  const file = await archivePath();
  const [before, after] = await onNewSite(async () => {
    await define(
      { key: "bill", fields: [{ key: "total", type: "computed", formula: "sum(lines, amount)" }] },
      {
        key: "line",
        fields: [
          { key: "bill", type: "reference", to: "bill", reverse: "lines" },
          { key: "amount", type: "integer" },
        ],
      },
    );
    await fillNotes();
    let [saved, isOver] = [0, false];
    const writers = [1, 2, 3].map(async (amount) => {
      for (; !isOver; saved += 1) {
        await change("bill", { children: { lines: { create: [{ values: { amount } }] } } });
      }
    });
    await expect.poll(() => saved).toBeGreaterThan(5);
    const savedBefore = saved;
    await backup(admin, file);
    isOver = true;
    await Promise.all(writers);
    return [savedBefore, saved];
  });
  await onNewSite(async () => {
    await restoreFrom(file);
    const count = async (model: string) => (await list(model, { count: "exact" })).count!.value;
    expect(await count("line")).toBe(await count("bill"));
    expect(await count("bill")).toBeGreaterThanOrEqual(before);
    expect(await count("bill")).toBeLessThan(after);
    expect(await count("note")).toBe(4_000);
    expect(await faults()).toEqual([]);
  });
});

it("lets a change of definitions drop an index of the table that it is reading, and does not see what follows", () =>
  onNewSite(async () => {
    const read = await dumpAround(await fillNotes(), async () => {
      await defineFields("note", { key: "code", unique: false });
      await create("note", { code: 1 });
    });
    expect(read.lines).toBe(4_000);
    expect(read.parts).toBeGreaterThan(2);
  }));

it("fails rather than miss rows when a table is rewritten under it", () =>
  onNewSite(async () => {
    const name = await fillNotes();
    const reading = longTransaction({ mode: "snapshot" }, async ({ connection }) => {
      const { tables } = await dump(connection);
      await query(`VACUUM FULL fieldhouse_data.${name}`);
      await buffer(tables.find(({ table }) => table.name === name)!.rows(() => {}));
    });
    await expect(reading).rejects.toThrow("was rewritten while it was being read");
  }));

it("writes a private file, and leaves an older one alone when it is stopped or loses the database", () =>
  onNewSite(async () => {
    const file = await archivePath();
    await backup(admin, file);
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    const older = await readFile(file);
    await fillNotes();

    const stop = new AbortController();
    const progress = () => stop.abort(new Error("Stopped"));
    await expect(backup(admin, file, { signal: stop.signal, progress })).rejects.toThrow("Stopped");

    await longTransaction({ mode: "write" }, async ({ connection }) => {
      await connection.query("LOCK fieldhouse_data.versions");
      const outcome = backup(admin, file).catch((error) => error);
      const endWaiter =
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'relation' AND datname = current_database()";
      await expect.poll(() => query(endWaiter), { timeout: 20_000 }).toEqual([true]);
      expect(await outcome).toBeInstanceOf(Error);
    });
    expect(await readFile(file)).toEqual(older);
    expect(await readdir(path.dirname(file))).toEqual([path.basename(file)]);
  }));

it("writes through a link, and refuses a folder, a missing folder and anyone but an administrator", () =>
  onNewSite(async () => {
    const file = await archivePath();
    const beside = (name: string) => path.join(path.dirname(file), name);
    await backup(admin, file);
    await symlink(file, beside("latest"));
    await fillNotes();
    expect(await backup(admin, beside("latest"))).toBe((await stat(file)).size);
    expect(await readlink(beside("latest"))).toBe(file);

    await mkdir(beside("folder"));
    await expect(backup(admin, beside("folder"))).rejects.toThrow("not a plain file");
    await expect(backup(admin, beside("none/site"))).rejects.toThrow("(ENOENT)");
    expect((await refused(backup({ userId: "1", roles: [] }, file))).status).toBe(403);
  }));

it("leaves out sessions, and says which tables it did not restore because they are somebody else's", async () => {
  const file = await archivePath();
  await onNewSite(async () => {
    await query(
      "INSERT INTO fieldhouse.session (id, token, user_id, expires_at, updated_at) VALUES ('s', 't', $1, now(), now())",
      admin.userId,
    );
    await query("CREATE TABLE fieldhouse.a_copy AS SELECT 1");
    await backup(admin, file);
  });
  await onNewSite(async () => {
    expect(await restoreFrom(file)).toEqual({
      replacedUser: "bob@example.com",
      leftOut: ["fieldhouse.a_copy"],
    });
    const state = await wholeState();
    expect(state["fieldhouse.session"]).toEqual([]);
    expect(state["fieldhouse.account"]).toHaveLength(1);
  }, "bob@example.com");
});

it("keeps each prefix's counter, and a rule's condition", async () => {
  const file = await archivePath();
  const values = { series: "A-", code: 1, live: false };
  await onNewSite(async () => {
    await define({
      key: "bill",
      fields: [
        { key: "series", type: "text" },
        { key: "code", type: "integer" },
        { key: "live", type: "boolean" },
        { key: "number", type: "sequence", prefixFormula: "series" },
      ],
      rules: [{ key: "once", type: "unique", fields: ["code"], where: "live" }],
    });
    await createMany("bill", [values, values, { ...values, series: "B-", live: true }]);
    await backup(admin, file);
  });
  await onNewSite(async () => {
    await restoreFrom(file);
    expect(await faults()).toEqual([]);
    expect((await create("bill", values)).values.number).toBe("A-3");
    // Only the constraint compares the records of one batch.
    const twins = Array(2).fill({ ...values, code: 2, live: true });
    expect((await refused(createMany("bill", twins))).code).toBe("duplicate_together");
  });
});
