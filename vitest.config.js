import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["{lib,components,examples}/**/*.test.ts"],
    globalSetup: "testing/postgres.ts",
    setupFiles: "testing/each-file.ts",
    isolate: false,
    // Much of the time goes on waiting for PostgreSQL, so two cores are worth two workers.
    maxWorkers: Math.max(availableParallelism() - 1, 2),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Fourteen hours ahead of UTC, where a date that passes through local time shifts by a day.
    env: { TZ: "Pacific/Kiritimati" },
  },
});
