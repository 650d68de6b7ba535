import fc from "fast-check";
import { afterAll, vi } from "vitest";

fc.configureGlobal({ seed: Number(process.env.FIELDHOUSE_TEST_SEED ?? 2026) });

// Files take turns in one process, which loads the libraries once. Each still gets our modules and its settings afresh.
const environment = { ...process.env };
afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.resetModules();
  for (const name of Object.keys(globalThis)) {
    if (name.startsWith("fieldhouse")) Reflect.deleteProperty(globalThis, name);
  }
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  Object.assign(process.env, environment);
});
