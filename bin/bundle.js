// The command line as one script. Loaded file by file, it and its libraries take five times as long to start.
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { fail, isClone, root } from "./bootstrap.js";

/** In a package this stands for the project's folder, and is laid out like it. */
export const PACKAGED = path.join(root, "dist/package");

// As deep as lib/db and lib/server, which find the project's folder from their own.
const FOLDER = "dist/cli";
const STAMP = path.join(root, FOLDER, "sources.json");

// Next's bundles must get the same `pg`, since they share the pool. The others load files of their own.
// A package has its own copy of Next, never loads TypeScript, and gets the rest from `dependencies`.
const EXTERNAL = [
  "@prisma/prisma-schema-wasm",
  "next",
  "pg",
  "pg-copy-streams",
  "pino",
  "sharp",
  "typescript",
];

// Bundled libraries read these from beside their script. The PDFs that mail attaches need this one.
const BESIDE_SCRIPT = ["node_modules/unicode-properties/data.trie"];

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

/** Another command may be starting at the same moment. @type {(file: string, content: string | Buffer) => void} */
function replaceFile(file, content) {
  writeFileSync(`${file}.${process.pid}`, content);
  renameSync(`${file}.${process.pid}`, file);
}

/** Writes the script under a project's folder, and gives its sources. @type {(project: string) => Promise<string[]>} */
export async function bundle(project) {
  const outdir = path.join(project, FOLDER);
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: { cli: "bin/cli.ts", "code-thread": "lib/extensions/threads/main.ts" },
    outdir,
    ...{ bundle: true, splitting: true, format: "esm", platform: "node", target: "node20" },
    // Less to parse, while names and lines stay fit for a stack trace.
    ...{ minifyWhitespace: true, minifySyntax: true, lineLimit: 200 },
    external: EXTERNAL,
    // For the libraries that are CommonJS.
    banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    metafile: true,
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  for (const { path: file, text } of outputFiles) replaceFile(file, text);
  for (const file of BESIDE_SCRIPT) {
    replaceFile(path.join(outdir, path.basename(file)), readFileSync(path.join(root, file)));
  }
  return Object.keys(metafile.inputs).filter((file) => !file.includes("node_modules/"));
}

/** Bundles a clone's sources, if they have changed. @returns {Promise<void>} */
export async function refresh() {
  if (isFresh()) return;
  const sources = [...(await bundle(root)), "bin/bundle.js", "package-lock.json"];
  replaceFile(STAMP, JSON.stringify(Object.fromEntries(sources.map((file) => [file, stateOf(file)]))));
}

/** @returns {Promise<typeof import("./cli.js")>} */
export async function loadCommandLine() {
  if (isClone) await refresh();
  const script = path.join(isClone ? root : PACKAGED, FOLDER, "cli.js");
  if (!existsSync(script)) {
    fail(
      "This copy of Fieldhouse was never built, because npm was kept from running its `prepare` script. " +
        "Install it again without --ignore-scripts, or install a file that `npm pack` made.",
    );
  }
  return import(pathToFileURL(script).href);
}
