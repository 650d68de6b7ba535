import { Webhook } from "standardwebhooks";
import { connect } from "../lib/db/connect";
import { elsewhere } from "../testing/elsewhere";
import { Receiver } from "../testing/receiver";
import { embeddedUrl, loggedFailures, LONG_WAIT } from "./support/crash";
import { Site } from "./support/site";
import { bareTest as test, expect } from "./support/test";

/** Automations with two real instances on one database, and a real receiver. */

test.describe.configure({ mode: "serial", timeout: 180_000 });

let first: Site, second: Site, receiver: Receiver, verifier: Webhook, url: string;

const tell = { webhook: "books" };
const told = { key: "tell", on: ["create", "update", "delete"], steps: [tell] };
const name = { key: "name", type: "text" };
const models = [
  {
    key: "order",
    title: "name",
    fields: [name],
    actions: [{ key: "ship", steps: [{ set: { name: "'shipped'" } }] }],
    automations: [
      told,
      {
        key: "pack",
        on: ["match"],
        when: "name = 'shipped'",
        steps: [{ create: "parcel", values: { name: "'packed'", order: "$record" } }],
      },
    ],
  },
  {
    key: "parcel",
    title: "name",
    fields: [name, { key: "order", type: "reference", to: "order", onDelete: "cascade" }],
    automations: [told],
  },
  {
    key: "repair",
    title: "name",
    fields: [name, { key: "due", type: "datetime" }],
    automations: [{ key: "remind", at: "due - hours(2)", steps: [tell] }],
  },
];

/** Waits until nothing is left to send, and gives the events that have arrived since the last call. */
async function arrived() {
  await expect
    .poll(() => elsewhere("SELECT FROM fieldhouse.delivery WHERE state <> 'delivered'", url), LONG_WAIT)
    .toEqual([]);
  const events = receiver.received.splice(0).map(({ body, headers }): any => verifier.verify(body, headers));
  return events.map(({ type, data }) => `${type} ${data.title}`).sort();
}

const importing = (site: Site, model: string, text: string) =>
  site.call("POST", `models/${model}/import`, text, { "content-type": "text/csv" });

test.beforeAll(async () => {
  receiver = await Receiver.start();
  const shared = {
    FIELDHOUSE_SECRET: "the secret of both instances",
    FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.0/8",
  };
  first = await (await Site.create(shared)).start();
  url = await embeddedUrl(first);
  second = await (
    await Site.create({ ...shared, DATABASE_URL: url, FIELDHOUSE_DATA_DIR: first.dataDir })
  ).start();
  second.cookie = (await first.signIn()).cookie;
  verifier = new Webhook((await first.api("POST", "webhooks", { key: "books", url: receiver.url })).secret);
  await first.define(...models);
});

test.afterAll(async () => {
  await second?.dispose();
  await first?.dispose();
  await receiver?.stop();
});

test("every way of writing delivers its webhook once", async () => {
  const { id } = await first.create("order", { name: "new" });
  const record = `models/order/records/${id}`;
  const { version } = await second.update("order", id, { name: "edited" });
  await first.api("POST", `${record}/undo`, { version });
  await second.api("POST", `${record}/revert`, { version });
  expect(await arrived()).toEqual([
    "order.create new",
    "order.update edited",
    "order.update edited",
    "order.update new",
  ]);

  await first.api("POST", `${record}/actions/ship`, {});
  await second.api("DELETE", record);
  await first.api("POST", `${record}/restore`, {});
  const events = await arrived();
  expect(events.filter((event) => event.startsWith("order"))).toEqual([
    "order.create shipped",
    "order.delete shipped",
    "order.update shipped",
  ]);
  // One is made by the automation, deleted and restored with its order. The restored order then matches anew.
  expect(events.filter((event) => event.startsWith("parcel"))).toEqual([
    ...Array(3).fill("parcel.create packed"),
    "parcel.delete packed",
  ]);

  expect((await importing(second, "order", "name\nrow a\nrow b")).status).toBe(200);
  const bulk = { action: "update", filter: "name != 'shipped'", values: { name: "bulk" } };
  const { undo } = await first.api("POST", "models/order/bulk", bulk);
  await second.api("POST", `models/order/bulk/${undo}/undo`, {});
  expect(await arrived()).toEqual([
    "order.create row a",
    "order.create row b",
    "order.update bulk",
    "order.update bulk",
    "order.update row a",
    "order.update row b",
  ]);
});

test("reminders that fall due together fire once between the instances", async () => {
  const due = new Date(Date.now() + 2 * 3_600_000 + 1_000).toISOString();
  const names = Array.from({ length: 60 }, (_, index) => `repair ${index + 10}`);
  await importing(first, "repair", ["name,due", ...names.map((one) => `${one},${due}`)].join("\n"));
  await expect.poll(() => receiver.received.length, LONG_WAIT).toBeGreaterThanOrEqual(names.length);
  expect(await arrived()).toEqual(names.map((one) => `repair.schedule ${one}`));
  expect(loggedFailures(first) + loggedFailures(second)).toBe("");
});

test("kill -9 loses no committed event, and a moment that passes meanwhile fires once at the next start", async () => {
  // Saves commit as usual, but nothing is sent and no schedule gets a turn.
  await elsewhere("DELETE FROM fieldhouse.sending_database", url);
  const holder = await connect(url);
  await holder.query("BEGIN; SELECT FROM fieldhouse.schedule FOR UPDATE");
  await first.create("order", { name: "on the first" });
  await second.create("order", { name: "on the second" });
  const moment = Date.now() + 1_000;
  await second.create("repair", { name: "overnight", due: new Date(moment + 2 * 3_600_000).toISOString() });
  await Promise.all([first.stop("SIGKILL"), second.stop("SIGKILL")]);
  await holder
    .query("INSERT INTO fieldhouse.sending_database DEFAULT VALUES; COMMIT")
    .finally(() => holder.end());
  await expect.poll(() => Date.now()).toBeGreaterThan(moment);
  expect(receiver.received).toEqual([]);

  await Promise.all([first.start(), second.start()]);
  await expect.poll(() => receiver.received.length, LONG_WAIT).toBeGreaterThanOrEqual(3);
  expect(await arrived()).toEqual([
    "order.create on the first",
    "order.create on the second",
    "repair.schedule overnight",
  ]);
  expect(await elsewhere("SELECT FROM fieldhouse.timer WHERE due_at IS NOT NULL", url)).toEqual([]);
});
