import fc from "fast-check";
import { expect, it } from "vitest";
import { archivePath, faults, onNewSite, query, restoreFrom, wholeState } from "../../testing/archives";
import { admin, change, create, define, defineFields, list, remove, update } from "../../testing/site";
import { createUser } from "../auth/users";
import { fixtures } from "../fields/types.fixtures";
import { parseJson } from "../json";
import { Refusal } from "../problems";
import { getCatalog } from "../schema/apply";
import { toBlueprint } from "../schema/export";
import { backup } from "./backup";

// What COPY's text format must escape, and numbers that no JavaScript number can hold.
const AWKWARD: Record<string, unknown[]> = {
  longText: ["tab\there", "\\.", "\n\\.\n", "\\N", "a\r\n", "😀 \\\\"],
  json: [parseJson('{"n": 123456789012345678901234567890.123456789012345678901234567890, "\\t": [1e400]}')],
};

const written = Object.entries(fixtures).map(([type, { settings, values }]) => ({
  field: { key: `a_${type.toLowerCase()}`, type, ...settings },
  values: [...values, ...(AWKWARD[type] ?? []), null],
}));

type Written = typeof written;

const MODELS = ["tag", "bill", "line", "gift"];

const defineSite = (fields: Written) =>
  define(
    { key: "tag", fields: [{ key: "code", type: "integer", unique: true }] },
    {
      key: "bill",
      fields: [
        { key: "number", type: "sequence", prefix: "B", start: 40 },
        { key: "tags", type: "references", to: "tag", reverse: "bills" },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
        ...fields.map(({ field }) => field),
      ],
    },
    {
      key: "line",
      fields: [
        { key: "bill", type: "reference", to: "bill", reverse: "lines", onDelete: "cascade" },
        { key: "amount", type: "decimal", scale: 3 },
      ],
    },
    {
      key: "stay",
      fields: ["start", "end"].map((key) => ({ key, type: "date" })),
      rules: [{ key: "free", type: "noOverlap", start: "start", end: "end" }],
    },
    { key: "gift", extends: "line", fields: [{ key: "serial", type: "sequence" }] },
  );

interface Turn {
  n: number;
  values: Record<string, unknown>;
  /** The id of some record, or of none if the model is empty. */
  pick(model: string): string;
}

const amount = (n: number) => `${n}00000000000000000001.125`;

const steps: ((turn: Turn) => Promise<unknown>)[] = [
  ({ n }) => create("tag", { code: n }),
  ({ values }) => create("bill", values),
  ({ values, n }) =>
    change("bill", { values, children: { lines: { create: [{ values: { amount: amount(n) } }] } } }),
  ({ pick, n }) => create(n % 2 ? "line" : "gift", { bill: pick("bill"), amount: amount(n) }),
  ({ pick, values }) => update("bill", pick("bill"), values),
  ({ pick, n }) => update("bill", pick("bill"), { tags: { [n % 4 ? "add" : "remove"]: [pick("tag")] } }),
  ({ pick, n }) => change("line", { id: pick("line"), model: n % 2 ? "gift" : "line" }),
  ({ pick, n }) => remove(MODELS[n % 3], pick(MODELS[n % 3])),
  ({ n }) => defineFields("tag", { key: `used_${n}`, type: "computed", formula: `count(bills) + ${n}` }),
  ({ n }) => defineFields("line", { key: `late_${n}`, type: "integer", default: n }),
  async ({ n }) => {
    await defineFields(`scrap_${n}`, { key: "name", type: "text" });
    await create(`scrap_${n}`, { name: "Kept for an undo" });
    await define({ key: `scrap_${n}`, remove: true });
  },
  ({ n }) => defineFields("tag", { key: "code", type: n % 2 ? "text" : "integer" }),
  ({ n }) => create("stay", { start: `2026-01-${10 + n}`, end: `2026-01-${11 + n}` }),
  ({ n }) => createUser(admin, { email: `u${n}@example.com`, name: "U", password: "long enough", roles: [] }),
];

async function populate(fields: Written, turns: [number, number, number][]) {
  await defineSite(fields);
  for (const [step, n, dice] of turns) {
    const ids: Record<string, string[]> = {};
    for (const model of MODELS) ids[model] = (await list(model, { fields: [] })).items.map(({ id }) => id);
    await steps[step]({
      n,
      values: Object.fromEntries(
        fields.map(({ field, values }) => [field.key, values[dice % values.length]]),
      ),
      pick: (model) => ids[model][dice % ids[model].length] ?? "0",
    }).catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));
  }
}

/** All that is stored, what a reader sees of it, and what the next record would be given. */
async function observe() {
  const stored = await wholeState();
  const indexes = await query("SELECT indexdef FROM pg_indexes WHERE schemaname ~ '^fieldhouse' ORDER BY 1");
  const records = await Promise.all(MODELS.map(async (model) => (await list(model, { limit: 500 })).items));
  const { id, values } = await create("bill");
  const blueprint = toBlueprint(await getCatalog(admin));
  return { stored, indexes, records, blueprint, next: [id, values.number], faults: await faults() };
}

it("restores a random site as it was, down to the next id and the next number", async () => {
  const file = await archivePath();
  const turn = fc.noBias(fc.tuple(fc.nat(steps.length - 1), fc.nat(20), fc.nat(1000)));
  const oldVersions: number[] = [];
  await fc.assert(
    fc.asyncProperty(
      fc.subarray(written, { minLength: 8 }),
      fc.array(turn, { minLength: 30, maxLength: 60 }),
      async (fields, turns) => {
        const original = await onNewSite(async () => {
          await populate(fields, turns);
          await backup(admin, file);
          return observe();
        });
        const restored = await onNewSite(() => restoreFrom(file).then(observe), "other@example.com");
        expect(restored).toEqual(original);
        expect(restored.faults).toEqual([]);
        oldVersions.push(original.stored["fieldhouse_data.versions"].length);
      },
    ),
    { numRuns: 5, endOnFailure: true, examples: [[written, fc.sample(turn, 120)]] },
  );
  expect(Math.max(...oldVersions)).toBeGreaterThan(5);
}, 180_000);
