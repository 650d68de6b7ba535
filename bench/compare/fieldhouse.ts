import { setTimeout } from "node:timers/promises";
import { freePort } from "../../lib/db/embedded/cluster";
import type { JobView } from "../../lib/jobs/queue";
import { Client } from "./client";
import { serve, type Server } from "./server";

const PASSWORD = "only for the benchmark";

export const ADMIN = "admin@example.com";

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

/** The real command, with nothing set but where it listens and keeps its data. */
export async function startFieldhouse(dataDir: string): Promise<Server & { admin: Client }> {
  const port = await freePort();
  const env = {
    ...{ PORT: String(port), FIELDHOUSE_DATA_DIR: dataDir, DATABASE_URL: "" },
    ...{ FIELDHOUSE_ADMIN_EMAIL: ADMIN, FIELDHOUSE_ADMIN_PASSWORD: PASSWORD },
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
