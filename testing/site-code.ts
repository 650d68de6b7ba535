import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { afterEach, onTestFinished } from "vitest";
import { refresh } from "../bin/bundle.js";
import { readConfigFile, siteCodeOf } from "../lib/extensions/load";
import { readConfig } from "../lib/extensions/shape";
import { sendFromThread } from "../lib/extensions/threads/messages";
import { ThreadPool } from "../lib/extensions/threads/pool";
import { serve } from "../lib/extensions/threads/serve";
import { provideSiteCode } from "../lib/site-code";
import type { Config } from "../sdk/types";
import { tempFolder } from "./temp-folder";

/**
 * Gives a function that stands in for the configuration file until the test ends. Its hooks and steps get the same
 * messages as in a thread, but run in this one, so that they can share the test's variables.
 */
export function useConfig() {
  afterEach(() => provideSiteCode(undefined));
  return (config: Omit<Config, "types">) => {
    const { outline, functions } = readConfig(config);
    const declared = { outline, names: [...functions.keys()] };
    const pool = new ThreadPool((link) => {
      serve(link, functions);
      link.port.unref();
      sendFromThread(link, { type: "loaded", declared, compiled: new Map() });
      return () => link.port.close();
    });
    provideSiteCode(siteCodeOf("fieldhouse.config.ts", declared, pool));
  };
}

/** Loads a real file in real threads, until the test ends. */
export async function loadSource(
  source: string,
  name = "fieldhouse.config.ts",
  beside: Record<string, string> = {},
) {
  await refresh();
  const folder = await tempFolder();
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [file, text] of Object.entries({ [name]: source, ...beside })) {
    await writeFile(path.join(folder, file), text);
  }
  const { code, pool } = await readConfigFile(path.join(folder, name));
  provideSiteCode(code);
  onTestFinished(() => {
    provideSiteCode(undefined);
    pool.close();
  });
  return code;
}
