// Turns Next's build into files that are fit to hand to others.
import { cpSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "../bootstrap.js";
import { copyLibraries } from "./libraries.js";

const BUILD = path.join(root, ".next");

// What the server reads of the build. The rest is caches, traces and types.
const SERVED = /^(server|static|BUILD_ID|.*\.json)$/;

// No header or cookie is equal to `false`, so draft mode and revalidation on demand, both unused, cannot be asked for.
const NO_PREVIEW = { previewModeId: false, previewModeSigningKey: false, previewModeEncryptionKey: false };

/** @type {(folder: string) => import("node:fs").Dirent[]} */
const entriesUnder = (folder) => readdirSync(folder, { recursive: true, withFileTypes: true });

/** Next loads some libraries through links with names of their own, which npm would drop. @type {(next: string) => void} */
function restoreRealNames(next) {
  const links = path.join(BUILD, "node_modules");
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
  for (const name of readdirSync(BUILD).filter((name) => SERVED.test(name))) {
    cpSync(path.join(BUILD, name), path.join(next, name), { recursive: true });
  }
  cpSync(path.join(root, "next.config.js"), path.join(project, "next.config.js"));
  copyLibraries(project);
  for (const { name, parentPath } of entriesUnder(next)) {
    if (/\.(nft\.json|js\.map)$/.test(name)) rmSync(path.join(parentPath, name));
  }
  restoreRealNames(next);
  removeKeys(next);
  removeBuildFolder(next);
}
