import { mkdir, rm, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { tempFolder } from "../../../testing/temp-folder";
import { openEmbeddedDatabase } from ".";
import { findBinaries } from "./binaries";
import { findHome } from "./home";
import { isRoot } from "./owner";

let folder: string;

beforeEach(async () => {
  folder = await tempFolder();
});

afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(folder, { recursive: true });
});

const open = () => openEmbeddedDatabase(folder, () => {});

/** Sets FIELDHOUSE_POSTGRES_BIN to a new folder that has these of the real programs. */
async function chooseFolder(programs: string[], mode = 0o755) {
  const real = await findBinaries(await findHome(folder));
  const bin = path.join(folder, "bin");
  await mkdir(bin, { mode });
  for (const name of programs) await symlink(path.join(real, name), path.join(bin, name));
  vi.stubEnv("FIELDHOUSE_POSTGRES_BIN", bin);
  return bin;
}

test("the programs that a folder lacks are named", async () => {
  const bin = await chooseFolder(["postgres"]);
  await expect(open()).rejects.toThrow(`but ${bin} lacks initdb, pg_ctl.`);
});

test.runIf(isRoot())("a folder that only root can reach is refused", async () => {
  const bin = await chooseFolder(["initdb", "postgres", "pg_ctl"], 0o700);
  await expect(open()).rejects.toThrow(`other users must be able to run the programs in ${bin}.`);
});

test("the folder's programs are used, and refused for a database of another major version", async () => {
  const bin = await chooseFolder(["initdb", "postgres", "pg_ctl"]);
  await mkdir(path.join(folder, "postgres/data"));
  await writeFile(path.join(folder, "postgres/data/PG_VERSION"), "12\n");
  await expect(open()).rejects.toThrow(`is of PostgreSQL 12, but the programs in ${bin} are of `);
});
