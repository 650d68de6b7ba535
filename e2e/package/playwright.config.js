import { defineConfig } from "@playwright/test";
import usual from "../../playwright.config.js";

// `npm run test:package`. Its files are not named *.spec.ts, which keeps them out of `npm test`.
export default defineConfig({
  testMatch: "*.check.ts",
  outputDir: "../../test-results/package",
  workers: 1,
  // An install from git fetches every dependency, and builds.
  timeout: 600_000,
  expect: usual.expect,
  reporter: "list",
  use: usual.use,
});
