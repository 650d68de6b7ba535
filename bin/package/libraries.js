// The libraries that the package carries in its own node_modules.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { FONT_FILES } from "../../lib/documents/pdf/font-files.js";
import { root } from "../bootstrap.js";

// Next's traces cover its own server but not a custom one, so these are copied whole.
const UNTRACED = ["next", "@next/env", "@swc/helpers", "styled-jsx", "react", "react-dom"].map(
  (name) => `node_modules/${name}`,
);

// The thread that parses XLS files loads these by name. The last has the code pages of Excel 95.
const LOADED_BY_THREADS = ["package.json", "xlsx.js", "dist/cpexcel.js"].map((file) =>
  path.join(root, "node_modules/@e965/xlsx", file),
);

// Read by name when a PDF is first made.
const FONTS = Object.values(FONT_FILES).map((file) => path.join(root, "node_modules", file));

// Source maps, types, docs and development builds.
const NEVER_LOADED = /\.(map|d\.ts|mdx?|dev\.js|development\.js)$/;

/** @type {(file: string) => any} */
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Paths from the project's folder, with forward slashes. @type {(file: string) => string} */
const fromRoot = (file) => path.relative(root, file).replaceAll(path.sep, "/");

/** @type {(folder: string) => string[]} */
function filesUnder(folder) {
  return readdirSync(path.join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => path.join(parentPath, name));
}

/** What the server and the routes load, according to the `.nft.json` files of the build. @returns {string[]} */
function tracedFiles() {
  const traces = filesUnder(".next/server").filter((file) => file.endsWith(".nft.json"));
  return [path.join(root, ".next/next-server.js.nft.json"), ...traces].flatMap((trace) =>
    readJson(trace).files.map((/** @type {string} */ file) => path.resolve(path.dirname(trace), file)),
  );
}

/**
 * The folders, such as node_modules/next, of the libraries that a package can only get by having them built in.
 * The rest come from the user's own install, so that native code fits their system.
 * @returns {string[]}
 */
export function builtInLibraries() {
  const { packages } = readJson(path.join(root, "package-lock.json"));
  return Object.keys(packages).filter((folder) => packages[folder].dev || packages[folder].devOptional);
}

/** @type {(project: string) => void} */
export function copyLibraries(project) {
  const builtIn = new Set(builtInLibraries());
  for (const file of new Set(
    [...tracedFiles(), ...LOADED_BY_THREADS, ...FONTS, ...UNTRACED.flatMap(filesUnder)].map(fromRoot),
  )) {
    const library = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? "";
    if (builtIn.has(library) && !NEVER_LOADED.test(file)) {
      cpSync(path.join(root, file), path.join(project, file));
    }
  }
}
