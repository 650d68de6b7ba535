import { setTimeout } from "node:timers/promises";
import { freePort } from "../../lib/db/embedded/cluster";
import type { JobView } from "../../lib/jobs/queue";
import type { RecordList } from "../../lib/records/read";
import { Client } from "./client";
import type { Model } from "./models";
import { serve, type Server } from "./server";

const PASSWORD = "only for the benchmark";

const ADMIN = "admin@example.com";

export async function signIn(port: number, email: string): Promise<Client> {
  const { headers } = await new Client(port).send("POST", "/api/auth/sign-in/email", {
    email,
    password: PASSWORD,
  });
  return new Client(port, {
    cookie: headers["set-cookie"]?.map((one) => one.split(";")[0]).join("; ") ?? "",
  });
}

export async function addUser(admin: Client, email: string, role: string): Promise<void> {
  await admin.send("POST", "/api/v1/users", { email, name: role, password: PASSWORD, roles: [role] });
}

export async function apply(admin: Client, blueprint: object): Promise<void> {
  await admin.send("POST", "/api/v1/schema/apply", { format: 1, ...blueprint });
}

/** For a section's own models, which it removes again so that a kept site can be measured once more. */
export async function withModels(admin: Client, models: Model[], work: () => Promise<void>): Promise<void> {
  const remove = (): Promise<void> =>
    apply(admin, { models: models.map(({ key }) => ({ key, remove: true })) });
  await remove();
  await apply(admin, { models });
  await work().finally(remove);
  await untilIdle(admin);
}

export function recordsOf(model: string): string {
  return `/api/v1/models/${model}/records`;
}

/** The id of the record that Django knows as 1. */
export async function firstId(client: Client, model: string): Promise<string> {
  const { items } = await client.json<RecordList>("GET", `${recordsOf(model)}?sort=_id&limit=1`);
  return String(items[0]?.id);
}

/** The real command, with nothing set but where it listens and keeps its data, and `settings`. */
export async function startFieldhouse(
  dataDir: string,
  settings: Record<string, string> = {},
): Promise<Server & { admin: Client }> {
  const port = await freePort();
  const env = {
    ...{ PORT: String(port), FIELDHOUSE_DATA_DIR: dataDir, DATABASE_URL: "" },
    ...{ FIELDHOUSE_ADMIN_EMAIL: ADMIN, FIELDHOUSE_ADMIN_PASSWORD: PASSWORD },
    ...settings,
  };
  const isUp = (): Promise<unknown> => new Client(port).get("/api/health");
  const server = await serve([process.execPath, "bin/fieldhouse.js", "start"], { env }, isUp);
  return { ...server, admin: await signIn(port, ADMIN) };
}

/** Waits until two looks, far enough apart for the server to have queued any new job, find none under way. */
export async function untilIdle(admin: Client): Promise<void> {
  for (let quiet = 0; quiet < 2;) {
    await setTimeout(1_500);
    const { items } = await admin.json<{ items: JobView[] }>("GET", "/api/v1/jobs");
    quiet = items.some(({ state }) => state === "queued" || state === "running") ? 0 : quiet + 1;
  }
}
