import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "../bootstrap.js";
import { builtInLibraries } from "./libraries.js";

// Next carries libraries of its own.
const NEXT = "node_modules/next";

/** @type {(folder: string, recursive?: boolean) => string[]} */
function licencesIn(folder, recursive = false) {
  if (!existsSync(path.join(root, folder))) return [];
  return readdirSync(path.join(root, folder), { recursive, withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map(({ parentPath, name }) => path.join(parentPath, name));
}

/** Bundling drops the notices that a library's licence asks to keep. @type {(project: string) => void} */
export function writeLicences(project) {
  const files = builtInLibraries().flatMap((folder) => licencesIn(folder, folder === NEXT));
  /** @type {Map<string, string[]>} */
  const libraries = new Map();
  for (const file of files) {
    const text = readFileSync(file, "utf8").trim();
    const library = path.relative(path.join(root, "node_modules"), path.dirname(file));
    libraries.set(text, [...(libraries.get(text) ?? []), library]);
  }
  const sections = [...libraries].map(([text, names]) => `==== ${names.join(", ")}\n\n${text}\n`);
  const heading = "Fieldhouse was built with these libraries, and holds code from some of them.\n";
  writeFileSync(path.join(project, "THIRD-PARTY-LICENCES.txt"), [heading, ...sections].join("\n"));
}
