// `npm test`: the unit and database tests, then the browser tests against the production build.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { bootstrap, root } from "./bootstrap.js";

/** @type {(...script: string[]) => Promise<boolean>} */
async function passes(...script) {
  const [status] = await once(spawn(process.execPath, script, { cwd: root, stdio: "inherit" }), "exit");
  return status === 0;
}

await bootstrap();

// The build gets on while those tests wait for PostgreSQL.
const first = await Promise.all([
  passes("node_modules/vitest/vitest.mjs", "run"),
  passes("bin/fieldhouse.js", "build"),
]);
if (first.includes(false) || !(await passes("node_modules/@playwright/test/cli.js", "test"))) process.exit(1);
