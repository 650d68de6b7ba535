import { readFileSync } from "node:fs";
import path from "node:path";
import { root } from "../bootstrap.js";

/**
 * The folders, such as node_modules/next, of the libraries that a package can only get by having them built in.
 * The rest come from the user's own install, so that native code fits their system.
 * @returns {string[]}
 */
export function builtInLibraries() {
  const { packages } = JSON.parse(readFileSync(path.join(root, "package-lock.json"), "utf8"));
  return Object.keys(packages).filter((folder) => packages[folder].dev || packages[folder].devOptional);
}
