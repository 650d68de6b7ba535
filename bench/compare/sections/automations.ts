import { setTimeout } from "node:timers/promises";
import type { Bench } from "../bench";
import type { Client } from "../client";
import { recordsOf, withModels } from "../fieldhouse";
import { modelsOf, type Pair, pairNamed } from "../models";
import { WEBHOOK, withReceiver } from "../receiver";
import { table } from "../report";
import { CLIENTS, measure, perSecond, type Visit } from "../timing";
import { saving } from "../visits";

const ROUNDS = 101;
const WRITING_MS = 10_000;
const PATIENCE_MS = 30_000;
/** Deliveries that fall a fifth behind the writers would take longer than this to catch up. */
const KEEPING_UP_SECONDS = 2;

const [PLAIN, SENDING, SETTING] = [pairNamed("plain"), pairNamed("sending"), pairNamed("setting")];

function automated(pair: Pair, ...steps: object[]): ReturnType<typeof modelsOf> {
  const [customer, order] = modelsOf(pair);
  return [customer, { ...order, automations: [{ key: "on_save", on: ["update"], steps }] }];
}

const MODELS = [
  ...modelsOf(PLAIN),
  ...automated(SENDING, { webhook: WEBHOOK }),
  ...automated(SETTING, { set: { placed_on: "add_days(placed_on, 1)" } }, { webhook: WEBHOOK }),
];

/** Adds an order of a customer of its own, and gives the visit that saves it. */
async function newWriter(admin: Client, pair: Pair, index = 0): Promise<Visit> {
  const create = async (model: string, values: object): Promise<string> =>
    (await admin.json<{ id: string }>("POST", recordsOf(model), { values })).id;
  const customer = await create(pair.customer, {
    name: "Ada",
    email: `ada${index}@example.com`,
    country: "GB",
    segment: "shop",
  });
  const values = {
    number: "1",
    customer,
    status: "paid",
    placed_on: "2023-03-01",
    amount: "1",
    discount: "0",
    note: "new",
  };
  return saving(admin, pair.order, await create(pair.order, values));
}

async function oneWriter({ targets, admin }: Bench): Promise<void> {
  const visits = {
    plain: await newWriter(admin, PLAIN),
    sending: await newWriter(admin, SENDING),
    setting: await newWriter(admin, SETTING),
  };
  for (const { plain, sending, setting } of await measure(admin, [{ name: "A save", visits }], ROUNDS)) {
    table(
      ["Save", "ms"],
      [
        ["Plain", plain],
        ["With an automation that sends a webhook", sending],
        ["With one that also sets a field", setting],
      ],
    );
    targets.atMost(
      "A save with an automation that sends a webhook, against a plain one",
      sending / plain,
      1.3,
    );
    targets.atMost("The same, if it also sets a field", setting / plain, 1.3);
  }
}

async function manyWriters({ targets, admin }: Bench, received: Set<unknown>): Promise<void> {
  const writers: Visit[] = [];
  while (writers.length < CLIENTS) writers.push(await newWriter(admin, SENDING, writers.length + 1));
  let saves = 0;
  const rate = await perSecond(WRITING_MS, (client) => (writers[client] as Visit)().then(() => (saves += 1)));
  const [ended, waiting] = [performance.now(), saves - received.size];
  while (received.size < saves && performance.now() - ended < PATIENCE_MS) await setTimeout(20);
  const seconds = (performance.now() - ended) / 1000;
  table(
    [
      `${CLIENTS} writers, with a webhook`,
      "Saves a second",
      "Saves",
      "Undelivered at the last save",
      "Delivered in all",
    ],
    [[`For ${WRITING_MS / 1000} s`, rate, saves, waiting, received.size]],
  );
  targets.atMost(
    `${CLIENTS} writers: from the last save to the last delivery`,
    seconds,
    KEEPING_UP_SECONDS,
    " s",
  );
}

export async function automations(bench: Bench): Promise<void> {
  const { admin } = bench;
  await withModels(admin, MODELS, async () => {
    await withReceiver(admin, (received) => manyWriters(bench, received));
    await withReceiver(admin, () => oneWriter(bench));
  });
}
