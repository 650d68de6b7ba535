import { existsSync } from "node:fs";
import path from "node:path";
import * as sdk from "../../sdk/index.js";
import { settings, StartupError } from "../settings";
import { provideSiteCode, reasonOf, type SiteCode } from "../site-code";
import { readConfig, ShapeError } from "./shape";
import { surviveStrayErrors, withinTime } from "./time-limit";

const FILE_NAMES = ["ts", "js", "mts", "mjs", "cts", "cjs"].map((ending) => `fieldhouse.config.${ending}`);

// Compiling it, and the libraries that it imports, can be slow on a busy machine.
const LOADING_SECONDS = 60;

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

async function importFile(file: string): Promise<unknown> {
  // Loaded here, so that a site without the file starts without the compiler.
  const { createJiti } = await import("jiti/static");
  const jiti = createJiti(file, {
    // Its cache would be in the temporary folder, where another user could put code.
    fsCache: false,
    interopDefault: true,
    // So the import works wherever Fieldhouse is installed.
    virtualModules: { fieldhouse: sdk },
  });
  const exports = Object(await withinTime(LOADING_SECONDS, () => jiti.import(file)));
  if (Object.hasOwn(exports, "default")) return exports.default;
  // CommonJS has no default export.
  if (Object.keys(exports).length > 0 && !exports.__esModule) return exports;
  throw new ShapeError("it has no default export.");
}

/** Such as " (line 3)", if the error was thrown while the file ran. */
function lineIn(file: string, error: unknown): string {
  const frames = error instanceof Error ? (error.stack ?? "").split("\n    at ").slice(1) : [];
  const line = frames.find((frame) => frame.includes(`${file}:`))?.match(/:(\d+):\d+\)?$/)?.[1];
  return line ? ` (line ${line})` : "";
}

export async function readConfigFile(file: string): Promise<SiteCode> {
  try {
    return readConfig(file, await importFile(file));
  } catch (error) {
    const reason = reasonOf(error).split("\nRequire stack")[0]?.replace(/\s+/g, " ").trim();
    const fault = error instanceof ShapeError ? "is wrong" : "could not be loaded";
    throw new StartupError(`The configuration file ${file} ${fault}: ${reason}${lineIn(file, error)}`);
  }
}

/** Loads the site's configuration file, if it has one, for all of this process. */
export async function loadConfig(folder = process.cwd()): Promise<void> {
  const file = findFile(folder);
  if (!file) return;
  surviveStrayErrors();
  provideSiteCode(await readConfigFile(file));
}
