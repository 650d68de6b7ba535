import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { limits } from "../limits";
import { settings, StartupError } from "../settings";
import {
  type CustomType,
  hookName,
  provideSiteCode,
  reasonOf,
  type SiteCode,
  type SiteFunction,
} from "../site-code";
import type { CallKind, Declared, Source } from "./threads/messages";
import { ThreadPool } from "./threads/pool";
import { CodeThread, type Launch } from "./threads/thread";

const FILE_NAMES = ["ts", "js", "mts", "mjs", "cts", "cjs"].map((ending) => `fieldhouse.config.${ending}`);

// The command line's script is as deep as this file. Next's bundles never load the file: they find its code loaded.
const THREAD_SCRIPT = path.join(import.meta.dirname, "../../dist/cli/code-thread.js");

function findFile(folder: string): string | undefined {
  const { configFile } = settings();
  if (configFile) {
    const file = path.resolve(folder, configFile);
    if (!existsSync(file)) throw new StartupError(`FIELDHOUSE_CONFIG names ${file}, which does not exist.`);
    return file;
  }
  const [file, other] = FILE_NAMES.filter((name) => existsSync(path.join(folder, name)));
  if (other) throw new StartupError(`${folder} has both ${file} and ${other}, so remove one.`);
  return file && path.join(folder, file);
}

function launcher(source: Source): Launch {
  return (link, onEnd) => {
    const worker = new Worker(THREAD_SCRIPT, {
      workerData: { link, source },
      transferList: [link.port],
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: limits.codeThreadMegabytes },
    });
    worker.on("error", onEnd).on("exit", () => onEnd(new Error("Its thread has ended.")));
    worker.unref();
    return () => void worker.terminate();
  };
}

/** Stands in for each of the file's functions with one that has it run in a thread. */
export function siteCodeOf(file: string, { outline, names }: Declared, pool: ThreadPool): SiteCode {
  const remote =
    (kind: CallKind, name: string): SiteFunction =>
    (given, options) =>
      pool.call({ kind, name, given }, options);
  const blocking = (key: string, kind: "parse" | "format"): CustomType[typeof kind] => {
    const name = `${key}.${kind}`;
    if (!names.includes(name)) return undefined;
    // Now, since waiting for a thread to start would block the process too.
    pool.reserve();
    return (given) => pool.callNow({ kind, name, given });
  };
  const code: SiteCode = { file, hooks: new Map(), steps: new Map(), types: new Map() };
  for (const { model, hook } of outline.hooks) {
    code.hooks.set(model, { ...code.hooks.get(model), [hook]: remote(hook, hookName(model, hook)) });
  }
  for (const name of outline.steps) code.steps.set(name, remote("step", name));
  for (const type of outline.types) {
    code.types.set(type.key, {
      ...type,
      parse: blocking(type.key, "parse"),
      format: blocking(type.key, "format"),
    });
  }
  return code;
}

/** The file runs only in threads. The first tells what it declares. */
export async function readConfigFile(file: string): Promise<{ code: SiteCode; pool: ThreadPool }> {
  const fail = (fault: string): never => {
    throw new StartupError(`The configuration file ${file} ${fault}`);
  };
  const text = await readFile(file, "utf8").catch((error) => fail(`could not be loaded: ${reasonOf(error)}`));
  const first = new CodeThread(launcher({ file, text, compiled: new Map() }));
  const loaded = await first.loading;
  if (loaded instanceof Error) return fail(loaded.message);
  const pool = new ThreadPool(launcher({ file, text, compiled: loaded.compiled }));
  pool.add(first);
  return { code: siteCodeOf(file, loaded.declared, pool), pool };
}

/** Loads the site's configuration file, if it has one, for all of this process. */
export async function loadConfig(folder = process.cwd()): Promise<void> {
  const file = findFile(folder);
  if (file) provideSiteCode((await readConfigFile(file)).code);
}
