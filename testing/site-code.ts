import { afterEach } from "vitest";
import { readConfig } from "../lib/extensions/shape";
import { provideSiteCode } from "../lib/site-code";
import type { Config } from "../sdk/types";

/** Gives a function that stands in for the configuration file until the test ends. */
export function useConfig() {
  afterEach(() => provideSiteCode(undefined));
  return (config: Config) => provideSiteCode(readConfig("fieldhouse.config.ts", config));
}
