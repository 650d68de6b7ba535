import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import { lock } from "proper-lockfile";
import { StartupError } from "../settings";
import type { Say } from "./site";

export const PROJECT_ROOT = path.join(import.meta.dirname, "../..");

/** A package comes built, and has nothing to build from. */
export const HAS_SOURCES = existsSync(path.join(PROJECT_ROOT, "app"));

// Next derives the ids of server actions from this key, so a random one would give each build different ids. It
// encrypts nothing, because `startNext` replaces it.
const ACTION_ID_SALT = Buffer.alloc(32).toString("base64");

const STAMP = path.join(PROJECT_ROOT, ".next/fieldhouse-sources");
const SOURCE_FOLDERS = ["app", "components", "examples", "lib"];
const SOURCE_FILES = ["next.config.js", "package-lock.json", "postcss.config.js", "tsconfig.json"];

/** By content, because a checkout or a copy changes the times of files that are the same. */
function fingerprint(): string {
  const files = SOURCE_FILES.map((name) => path.join(PROJECT_ROOT, name));
  for (const folder of SOURCE_FOLDERS) {
    const entries = readdirSync(path.join(PROJECT_ROOT, folder), { recursive: true, withFileTypes: true });
    const sources = entries.filter((entry) => entry.isFile() && !/\.(test|fixtures)\.ts$/.test(entry.name));
    files.push(...sources.map(({ parentPath, name }) => path.join(parentPath, name)));
  }
  const hash = createHash("sha256");
  for (const file of files.sort()) {
    hash.update(path.relative(PROJECT_ROOT, file)).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** The script behind the `next` command. */
function nextCommand(): string {
  const manifest = createRequire(import.meta.url).resolve("next/package.json");
  return path.join(path.dirname(manifest), JSON.parse(readFileSync(manifest, "utf8")).bin.next);
}

async function build(sources: string, signal: AbortSignal | undefined): Promise<void> {
  await rm(STAMP, { force: true });
  try {
    await promisify(execFile)(process.execPath, [nextCommand(), "build"], {
      cwd: PROJECT_ROOT,
      env: {
        ...process.env,
        NODE_ENV: "production",
        NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: ACTION_ID_SALT,
        // In digits, because ad blockers stop an address that has "ad" in it.
        FIELDHOUSE_BUILD_ID: BigInt(`0x${sources.slice(0, 16)}`).toString(),
      },
      signal,
    });
  } catch (error) {
    const { stdout, stderr } = error as { stdout: string; stderr: string };
    throw new StartupError(`The build failed:\n${stdout}${stderr}`);
  }
  await writeFile(STAMP, sources);
}

/** Builds the app unless the build that is there came from these very sources. */
export async function ensureBuild(say: Say, signal?: AbortSignal): Promise<void> {
  if (!HAS_SOURCES) return;
  const sources = fingerprint();
  const isBuilt = async (): Promise<boolean> => (await readFile(STAMP, "utf8").catch(() => "")) === sources;
  if (await isBuilt()) return;
  say("Building the app, which takes about a minute…");
  const retries = { retries: 1_200, factor: 1, minTimeout: 1_000 };
  const unlock = await lock(path.join(PROJECT_ROOT, "build"), {
    realpath: false,
    retries,
    onCompromised: () => undefined,
  });
  try {
    if (!(await isBuilt())) await build(sources, signal);
  } finally {
    await unlock().catch(() => undefined);
  }
}
