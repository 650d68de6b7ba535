import { existsSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { getPriority } from "node:os";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../../testing/temp-folder";
import { openEmbeddedDatabase } from ".";
import { lowerBackends } from "./priority";

test("a pool's backends give way, and no others do", async () => {
  const folder = await tempFolder();
  const { url, release } = await openEmbeddedDatabase(folder, () => {});
  const [lowered, other] = [1, 2].map(() => new pg.Pool({ connectionString: url }));
  onTestFinished(async () => {
    await Promise.all([lowered.end(), other.end()]);
    await release();
    await rm(folder, { recursive: true });
  });
  lowerBackends(lowered);
  const priorities = async (pool) => {
    const [{ pid }] = (await pool.query("SELECT pg_backend_pid() AS pid")).rows;
    const session = `/proc/${pid}/autogroup`;
    const own = getPriority(pid);
    return [own, existsSync(session) ? Number(readFileSync(session, "utf8").split(" ").at(-1)) : own];
  };

  await expect.poll(() => priorities(lowered), { timeout: 10_000 }).toEqual([10, 10]);
  expect((await priorities(other))[0]).toBe(getPriority());
}, 60_000);
