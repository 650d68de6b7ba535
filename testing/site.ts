import { randomUUID } from "node:crypto";
import pg from "pg";
import { afterAll, beforeAll, inject, vi } from "vitest";
import type { Actor } from "../lib/access/actor";
import { createUser } from "../lib/auth/users";
import { connect } from "../lib/db/connect";
import { localeFor } from "../lib/i18n/locale";
import { wordProblem } from "../lib/i18n/messages";
import { listJobs } from "../lib/jobs/queue";
import { Refusal } from "../lib/problems";
import { writing } from "../lib/records/context";
import { deleteRecord } from "../lib/records/operations/delete";
import { getHistory } from "../lib/records/history";
import { getRecord, listRecords, type ListRequest } from "../lib/records/read";
import type { RecordInput } from "../lib/records/record";
import { restoreRecord } from "../lib/records/operations/restore";
import { revertRecord } from "../lib/records/operations/revert";
import { save, saveRecord } from "../lib/records/write";
import { applyBlueprint } from "../lib/schema/apply";
import { openSite, type Site } from "../lib/server/site";
import { provideSettings } from "../lib/settings";
import { withAutomations } from "../lib/workflows/automations";

/** Shorthands for tests that run against a real database, as its administrator. */

type Values = Record<string, any>;

export const admin: Actor & { sessionId?: string } = withAutomations({
  userId: null,
  roles: ["admin"],
  sessionId: "in person",
});
export const english = localeFor(["en"], "en", "UTC");
export const polish = localeFor(["pl-PL"], "en", "Europe/Warsaw");

export async function createDatabase(options = "") {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const run = async (statement: string) => {
    const server = await connect(inject("serverUrl"));
    await server.query(statement).finally(() => server.end());
  };
  await run(`CREATE DATABASE ${name} ${options}`);
  const url = Object.assign(new URL(inject("serverUrl")), { pathname: name }).href;
  return { url, drop: () => run(`DROP DATABASE ${name} WITH (FORCE)`) };
}

/** Gives the test file an empty site of its own. */
export function useSite(variables: Record<string, string> = {}) {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let site: Site;
  beforeAll(async () => {
    database = await createDatabase();
    provideSettings({ DATABASE_URL: database.url, FIELDHOUSE_SECRET: randomUUID(), ...variables });
    site = await openSite(() => {});
    admin.userId = await createUser(admin, {
      email: "ada@example.com",
      name: "Ada",
      password: "correct horse",
      roles: ["admin"],
    });
  });
  afterAll(async () => {
    await site?.close();
    await database?.drop();
  });
}

export const define = (...models: unknown[]) => applyBlueprint(admin, { format: 1, models });
export const defineFields = (key: string, ...fields: unknown[]) => define({ key, fields });

export const create = (model: string, values: Values = {}) => saveRecord(admin, model, { values });
export const update = (model: string, id: string, values: Values, version?: number) =>
  saveRecord(admin, model, { id, values, version });
export const change = (model: string, request: Partial<RecordInput>) =>
  saveRecord(admin, model, { values: {}, ...request });
export const remove = (model: string, id: string) => deleteRecord(admin, model, id);
export const read = async (model: string, id: string): Promise<Values> =>
  (await getRecord(admin, model, id)).values;
export const list = (model: string, request: ListRequest = {}) => listRecords(admin, model, request);

export const createMany = (model: string, records: Values[]) =>
  writing(admin, (context) =>
    save(
      context,
      context.catalog.model(model),
      records.map((values) => ({ values })),
    ),
  );

/** One field of every record in a list. */
export async function column(model: string, key: string, request: ListRequest = {}): Promise<any[]> {
  return (await list(model, { limit: 500, ...request })).items.map(({ values }) => values[key]);
}

/** The refusal that some work ends in. It fails the test if the work succeeds. */
export async function refused(work: Promise<unknown>, locale = english) {
  const error = await work.then(
    () => new Error("Expected a refusal, but it succeeded."),
    (reason) => reason,
  );
  if (!(error instanceof Refusal)) throw error;
  const problems = error.problems.map((problem) => wordProblem(problem, locale));
  const unworded = problems.find(({ code, message }) => message.includes(code) && code.includes("_"));
  if (unworded) throw new Error(`The message for ${unworded.code} is missing, or lacks an argument.`);
  return {
    status: error.status,
    problems,
    ...problems[0],
    summary: problems.map(({ path, code }) => `${path}: ${code}`),
  };
}

/** The statements that really go to PostgreSQL while some work runs. */
export async function queriesDuring(work: () => Promise<unknown>): Promise<string[]> {
  const spy = vi.spyOn(pg.Client.prototype, "query");
  try {
    await work();
    const texts = spy.mock.calls.map(([query]: any[]) => query.text ?? query);
    return texts.filter((text) => !text.startsWith("SET TimeZone"));
  } finally {
    spy.mockRestore();
  }
}

/** The jobs of one kind, newest first. Those that index a large model come and go by themselves. */
export const jobsOf = async (kind: string) => (await listJobs(admin)).filter((job) => job.kind === kind);

export const history = async (model: string, id: string) => (await getHistory(admin, model, id)).items;
export const restore = (model: string, id: string, values?: Values) =>
  restoreRecord(admin, model, id, values);
export const revert = (model: string, id: string, version: number) => revertRecord(admin, model, id, version);

/** The titles in a list of references. */
export const titles = (links: unknown) =>
  (links as { title: string }[] | null)?.map(({ title }) => title) ?? [];
