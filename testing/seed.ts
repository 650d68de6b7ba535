import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.FIELDHOUSE_TEST_SEED ?? 2026) });
