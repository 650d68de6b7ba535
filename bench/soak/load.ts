import { setTimeout } from "node:timers/promises";
import type { JobView } from "../../lib/jobs/queue";
import type { BulkResult } from "../../lib/records/bulk";
import type { Answer, Client } from "../compare/client";
import { type BusyIds, type Random, records } from "./site";

export interface Timings {
  ms: number[];
  failures: string[];
}

/** Repeats a request, with pauses, until `stop` aborts. */
export async function repeat(
  send: () => Promise<Answer>,
  pauseMs: () => number,
  stop: AbortSignal,
): Promise<Timings> {
  const timings: Timings = { ms: [], failures: [] };
  while (!stop.aborted) {
    await send().then(
      ({ ms }) => timings.ms.push(ms),
      (error: Error) => timings.failures.push(error.message),
    );
    await setTimeout(pauseMs());
  }
  return timings;
}

/** One of the saves that clerks make all day. */
export function anySave(
  clerk: Client,
  { customers, orders, lines }: BusyIds,
  random: Random,
): Promise<Answer> {
  const pick = (ids: string[]): string | undefined => ids[random(ids.length)];
  const newLines = { lines: { create: [{ values: { amount: random(50) } }] } };
  const edit = (model: string, ids: string[], body: object): Promise<Answer> =>
    clerk.send("PATCH", records(model, pick(ids)), { values: {}, ...body });
  const saves = [
    () => edit("line", lines, { values: { order: pick(orders) } }),
    () => edit("line", lines, { values: { amount: random(50) } }),
    () => edit("order", orders, { values: { customer: pick(customers) } }),
    () => edit("customer", customers, { values: { phone: String(random(1_000_000)) } }),
    () =>
      edit("customer", customers, { children: { orders: { create: [{ values: {}, children: newLines }] } } }),
    () => clerk.send("POST", records("order"), { values: { customer: pick(customers) }, children: newLines }),
  ];
  return (saves[random(saves.length)] as () => Promise<Answer>)();
}

/** Sends a request as a job, as the screens do, and gives its result. */
async function asJob<Result>(admin: Client, path: string, body: object | string): Promise<Result> {
  let job: JobView = JSON.parse(
    (await admin.with({ prefer: "respond-async" }).send("POST", path, body, [202])).body,
  );
  while (job.state === "queued" || job.state === "running") {
    await setTimeout(500);
    job = await admin.json<JobView>("GET", `/api/v1/jobs/${job.id}`);
  }
  if (job.state === "failed") throw new Error(`${path} failed: ${JSON.stringify(job.result)}`);
  return job.result as Result;
}

export function longWork(admin: Client, file: string): Record<string, () => Promise<unknown>> {
  return {
    Import: () => asJob(admin, "/api/v1/models/order/import", file),
    async "Bulk edit and its undo"() {
      const edit = { action: "update", filter: 'batch = "old"', values: { shipping: 99 } };
      const { undo } = await asJob<BulkResult>(admin, "/api/v1/models/order/bulk", edit);
      await admin.send("POST", `/api/v1/models/order/bulk/${undo}/undo`);
    },
    async Conversion() {
      // It begins once the others are under way, or it would be over before them.
      await setTimeout(3_000);
      const models = [{ key: "order", fields: [{ key: "postcode", type: "integer" }] }];
      await admin.send("POST", "/api/v1/schema/apply", { format: 1, models });
    },
  };
}

export function dryRun(admin: Client): Promise<Answer> {
  const models = [{ key: "order", label: "Purchase", fields: [{ key: "gift", type: "boolean" }] }];
  return admin.send("POST", "/api/v1/schema/apply?dryRun=true", { format: 1, models });
}
