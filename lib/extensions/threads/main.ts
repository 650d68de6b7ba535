import { workerData } from "node:worker_threads";
import { createJiti } from "jiti/static";
import * as sdk from "../../../sdk/index.js";
import { reasonOf } from "../../site-code";
import { readConfig, ShapeError } from "../shape";
import { type Link, packError, sendFromThread, type Source } from "./messages";
import { serve } from "./serve";

/** The script of a thread. `bin/bundle.js` puts it beside the command line's. */

const { link, source } = workerData as { link: Link; source: Source };
const { file, text, compiled } = source;

async function importFile(): Promise<unknown> {
  const { transform } = createJiti(file, { fsCache: false }).options;
  const jiti = createJiti(file, {
    // Its cache would be in the temporary folder, where another user could put code.
    fsCache: false,
    interopDefault: true,
    // So the import works wherever Fieldhouse is installed.
    virtualModules: { fieldhouse: sdk },
    transform(options) {
      const key = `${options.filename} ${options.async}`;
      const code = compiled.get(key) ?? transform?.(options).code ?? "";
      compiled.set(key, code);
      return { code };
    },
  });
  const exports = Object(await jiti.evalModule(text, { filename: file, async: true, forceTranspile: true }));
  if (Object.hasOwn(exports, "default")) return exports.default;
  // CommonJS has no default export.
  const hasExports = Object.keys(exports).length > 0 || text.includes("module.exports");
  if (hasExports && !Object.hasOwn(exports, "__esModule")) return exports;
  throw new ShapeError("it has no default export.");
}

/** Such as " (line 3)", if the error was thrown while the file ran. */
function lineOf(error: unknown): string {
  const frames = error instanceof Error ? (error.stack ?? "").split("\n    at ").slice(1) : [];
  const line = frames.find((frame) => frame.includes(`${file}:`))?.match(/:(\d+):\d+\)?$/)?.[1];
  return line ? ` (line ${line})` : "";
}

function faultOf(error: unknown): string {
  const reason = reasonOf(error).split("\nRequire stack")[0]?.replace(/\s+/g, " ").trim();
  return `${error instanceof ShapeError ? "is wrong" : "could not be loaded"}: ${reason}${lineOf(error)}`;
}

// What an earlier call left behind must not end the thread under a later one.
for (const event of ["uncaughtException", "unhandledRejection"]) {
  process.on(event, (error) => sendFromThread(link, { type: "stray", error: packError(error) }));
}
process.exit = () => {
  throw new Error("It called process.exit.");
};

try {
  const { outline, functions } = readConfig(await importFile());
  serve(link, functions);
  sendFromThread(link, { type: "loaded", declared: { outline, names: [...functions.keys()] }, compiled });
} catch (error) {
  sendFromThread(link, { type: "unloadable", message: faultOf(error) });
}
