import { execFile, spawnSync } from "node:child_process";
import { cp } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { settings } from "../lib/settings";
import { tempFolder } from "./temp-folder";

// `.ci/run` installs the second.
const python = ["python3", path.join(tmpdir(), "fieldhouse-django/bin/python")].find(
  (name) => spawnSync(name, ["-c", "import django, psycopg2"]).status === 0,
);

export const hasDjango = python !== undefined;

type Rows = Record<string, Record<string, unknown>[]>;

/** Runs Django's migrations in the site's database. Gives the function that reads every row through its ORM. */
export async function migrateDjango(): Promise<() => Promise<Rows>> {
  // A copy, because Django writes the app's migrations beside it.
  const cwd = await tempFolder();
  await cp(path.join(import.meta.dirname, "django"), cwd, { recursive: true });
  const env = { ...process.env, DATABASE_URL: settings().databaseUrl };
  const run = async (command: string): Promise<string> =>
    (await promisify(execFile)(python ?? "", ["main.py", command], { cwd, env })).stdout;
  await run("migrate");
  return async () => JSON.parse(await run("read"));
}
