import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["{lib,components,examples}/**/*.test.ts"],
    globalSetup: "testing/postgres.ts",
    setupFiles: "testing/seed.ts",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Fourteen hours ahead of UTC, where a date that passes through local time shifts by a day.
    env: { TZ: "Pacific/Kiritimati" },
  },
});
