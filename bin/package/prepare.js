// npm's `prepare` script. It fills dist/package for `npm pack`, and for an install from a git URL.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { readRouteMethods, ROUTE_METHODS_FILE } from "../../lib/http/route-methods.js";
import { root } from "../bootstrap.js";
import { bundle, PACKAGED } from "../bundle.js";
import { copyApp } from "./app.js";
import { writeLicences } from "./licences.js";

/** npm also runs this after installing a clone's own dependencies, when nobody wants a package. */
function isInstallInClone() {
  const { npm_command: command = "", npm_config_local_prefix: project } = process.env;
  if (!project || ["pack", "publish", "run", "run-script"].includes(command)) return false;
  return realpathSync(project) === realpathSync(root);
}

if (!isInstallInClone()) {
  // Standard output belongs to `npm pack`, which prints the file's name there.
  const { status } = spawnSync(process.execPath, ["bin/fieldhouse.js", "build"], {
    cwd: root,
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) process.exit(1);
  rmSync(PACKAGED, { recursive: true, force: true });
  copyApp(PACKAGED);
  await bundle(PACKAGED);
  cpSync(path.join(root, "prisma/migrations"), path.join(PACKAGED, "prisma/migrations"), { recursive: true });
  writeFileSync(
    path.join(PACKAGED, ROUTE_METHODS_FILE),
    JSON.stringify(readRouteMethods(path.join(root, "app"))),
  );
  writeFileSync(
    path.join(PACKAGED, "blueprint.schema.json"),
    execFileSync(process.execPath, ["bin/fieldhouse.js", "schema", "json-schema"], { cwd: root }),
  );
  writeLicences(PACKAGED);
}
