// `npm test`: the unit and database tests, then the browser tests against the production build.
import { spawnSync } from "node:child_process";
import { bootstrap, root } from "./bootstrap.js";

await bootstrap();

for (const runner of [
  ["node_modules/vitest/vitest.mjs", "run"],
  ["bin/fieldhouse.js", "build"],
  ["node_modules/@playwright/test/cli.js", "test"],
]) {
  const { status } = spawnSync(process.execPath, runner, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
