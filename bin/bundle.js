// The command line as one script. Loaded file by file, it and its libraries take five times as long to start.
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./bootstrap.js";

// As deep as lib/db and lib/server, which find the project's folder from their own.
const FOLDER = path.join(root, "dist/cli");
const STAMP = path.join(FOLDER, "sources.json");

// Next's bundles must get the same `pg`, since they share the pool. The others load files of their own.
const EXTERNAL = ["next", "pg", "pg-copy-streams", "pino", "sharp", "typescript"];

/** @type {(file: string) => string} */
function stateOf(file) {
  const stats = statSync(path.join(root, file), { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** @returns {boolean} */
function isFresh() {
  try {
    const sources = Object.entries(JSON.parse(readFileSync(STAMP, "utf8")));
    return sources.every(([file, state]) => stateOf(file) === state);
  } catch {
    return false;
  }
}

/** Another command may be starting at the same moment. @type {(file: string, content: string) => void} */
function replaceFile(file, content) {
  writeFileSync(`${file}.${process.pid}`, content);
  renameSync(`${file}.${process.pid}`, file);
}

async function bundle() {
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["bin/cli.ts"],
    outdir: FOLDER,
    ...{ bundle: true, splitting: true, format: "esm", platform: "node", target: "node20" },
    external: EXTERNAL,
    // For the libraries that are CommonJS.
    banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    metafile: true,
    write: false,
  });
  mkdirSync(FOLDER, { recursive: true });
  for (const { path: file, text } of outputFiles) replaceFile(file, text);
  const own = Object.keys(metafile.inputs).filter((file) => !file.includes("node_modules/"));
  const sources = [...own, "bin/bundle.js", "package-lock.json"].map((file) => [file, stateOf(file)]);
  replaceFile(STAMP, JSON.stringify(Object.fromEntries(sources)));
}

/** @returns {Promise<typeof import("./cli.js")>} */
export async function loadCommandLine() {
  if (!isFresh()) await bundle();
  return import(pathToFileURL(path.join(FOLDER, "cli.js")).href);
}
