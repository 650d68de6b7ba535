import { rm } from "node:fs/promises";
import type { TestProject } from "vitest/node";
import { openEmbeddedDatabase } from "../lib/db/embedded";
import { tempFolder } from "./temp-folder";

declare module "vitest" {
  interface ProvidedContext {
    serverUrl: string;
  }
}

/** One real PostgreSQL server for the whole run. Each test file makes its own database on it. */
export default async function setup(project: TestProject) {
  const given = process.env.FIELDHOUSE_TEST_DATABASE_URL;
  if (given) return project.provide("serverUrl", given);
  const folder = await tempFolder();
  const server = await openEmbeddedDatabase(folder, () => {});
  project.provide("serverUrl", server.url);
  return async () => {
    await server.release();
    await rm(folder, { recursive: true });
  };
}
