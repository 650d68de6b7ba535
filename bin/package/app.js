// Turns Next's standalone output into files that are fit to hand to others.
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "../bootstrap.js";
import { builtInLibraries } from "./libraries.js";

const STANDALONE = path.join(root, ".next/standalone");

// No header or cookie is equal to `false`, so draft mode and revalidation on demand, both unused, cannot be asked for.
const NO_PREVIEW = { previewModeId: false, previewModeSigningKey: false, previewModeEncryptionKey: false };

/** @type {(folder: string) => import("node:fs").Dirent[]} */
const entriesUnder = (folder) => readdirSync(folder, { recursive: true, withFileTypes: true });

/** @type {(from: string, to: string) => void} */
function copyWithoutLibraries(from, to) {
  const filter = (/** @type {string} */ file) => path.basename(file) !== "node_modules";
  cpSync(from, to, { recursive: true, filter });
}

/** Next loads some libraries through links with names of their own, which npm would drop. @type {(next: string) => void} */
function restoreRealNames(next) {
  const links = path.join(root, ".next/node_modules");
  const aliases = readdirSync(links).flatMap((name) =>
    name.startsWith("@") ? readdirSync(path.join(links, name)).map((part) => `${name}/${part}`) : name,
  );
  const renames = aliases.map((alias) => {
    const { name } = JSON.parse(readFileSync(path.join(links, alias, "package.json"), "utf8"));
    return { alias, name };
  });
  for (const { name, parentPath } of entriesUnder(path.join(next, "server"))) {
    if (!name.endsWith(".js")) continue;
    const file = path.join(parentPath, name);
    const script = renames.reduce(
      (text, { alias, name }) => text.replaceAll(`"${alias}`, `"${name}`),
      readFileSync(file, "utf8"),
    );
    writeFileSync(file, script);
  }
}

/** @type {(file: string, edit: (key: string, value: unknown) => unknown) => void} */
function editManifest(file, edit) {
  writeFileSync(file, JSON.stringify(JSON.parse(readFileSync(file, "utf8")), edit));
}

/** Everyone who has the package could read a key in it. @type {(next: string) => void} */
function removeKeys(next) {
  writeFileSync(path.join(next, "server/preview-props.json"), JSON.stringify(NO_PREVIEW));
  editManifest(path.join(next, "prerender-manifest.json"), (key, value) =>
    key === "preview" ? NO_PREVIEW : value,
  );
  editManifest(path.join(next, "server/server-reference-manifest.json"), (key, value) =>
    key === "encryptionKey" ? undefined : value,
  );
  // The same again, for the edge runtime, which nothing uses.
  rmSync(path.join(next, "server/server-reference-manifest.js"));
}

/** @type {(next: string) => void} */
function removeBuildFolder(next) {
  const folder = realpathSync(root);
  editManifest(path.join(next, "required-server-files.json"), (_key, value) =>
    value === folder ? "." : value,
  );
}

/** @type {(project: string) => void} */
export function copyApp(project) {
  const next = path.join(project, ".next");
  copyWithoutLibraries(path.join(STANDALONE, ".next"), next);
  cpSync(path.join(root, ".next/static"), path.join(next, "static"), { recursive: true });
  for (const folder of builtInLibraries()) {
    const traced = path.join(STANDALONE, folder);
    if (existsSync(traced)) copyWithoutLibraries(traced, path.join(project, folder));
  }
  for (const { name, parentPath } of entriesUnder(project)) {
    if (/\.(nft\.json|js\.map)$/.test(name)) rmSync(path.join(parentPath, name));
  }
  restoreRealNames(next);
  removeKeys(next);
  removeBuildFolder(next);
}
