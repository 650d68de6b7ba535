import { existsSync } from "node:fs";
import path from "node:path";
import type { LaunchOptions } from "@playwright/test";

// The headless shell opens no window for each test, and takes a quarter less time.
const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];

async function findBrowser() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const installed =
    process.env.FIELDHOUSE_TEST_BROWSER ??
    NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  if (installed || process.platform !== "linux") return installed;
  // The package unpacks the system libraries that it bundles only when it believes itself to be on Lambda.
  process.env.AWS_EXECUTION_ENV ??= "AWS_Lambda_nodejs20.x";
  return (await import("@sparticuz/chromium")).default.executablePath();
}

/** The browser named by a setting, else one on PATH, else the one from npm, else Playwright's own. */
export async function launchOptions(): Promise<LaunchOptions> {
  return { executablePath: await findBrowser(), args: ["--disable-quic", "--disable-gpu"] };
}
