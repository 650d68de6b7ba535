import Ajv from "ajv/dist/2020";
import { expect, it, onTestFinished } from "vitest";
import { newUser } from "../../../testing/people";
import { admin, column, create, define, english, read, refused, useSite } from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { listUsers } from "../../auth/users/directory";
import { database } from "../../db/client";
import { blueprintJsonSchema } from "../../openapi/blueprint";
import { provideSiteCode } from "../../site-code";
import { definitionsAt } from "../../store/definitions";
import { createView, listViews } from "../../views";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { wordSteps } from "../plan/word-step";
import { exportBlueprint } from "../record-ids";
import { upgradeDefinitions } from "../upgrade";
import { compareBlueprint, promote } from ".";

useSite();

const exported = (): Promise<any> => exportBlueprint(admin);
const exactly = (blueprint: unknown, options = {}) => promote(admin, blueprint, { exact: true, ...options });
const idsIn = async () => JSON.stringify((await getCatalog(admin)).definitions.models).match(/"id":\d+/g);

const shop = (suffix = "") => {
  const keyed = (key: string) => ({ key: key + suffix, ...(suffix && { formerKeys: [key] }) });
  const steps = [{ set: { [`note${suffix}`]: '"seen"' } }];
  const fields = [
    { ...keyed("number"), type: "sequence", prefix: "S" },
    { ...keyed("note"), type: "text" },
    { ...keyed("state"), type: "choice", options: [keyed("open")] },
  ];
  const lists = {
    views: [keyed("mine")],
    actions: [{ ...keyed("see"), steps }],
    automations: [{ ...keyed("mark"), on: ["update"], steps }],
  };
  const grants = [{ model: `order${suffix}`, actions: ["read"], run: [`see${suffix}`] }];
  return {
    format: 1,
    models: [{ ...keyed("order"), fields, ...lists }],
    roles: [{ ...keyed("desk"), grants }],
  };
};

it("keeps values, counters, a role's users and personal views through renames, and undoes them", async () => {
  const { steps } = wordSteps(await exactly(shop()), english);
  expect(steps.slice(4).map(({ message }) => message)).toEqual([
    "Add the view order.mine.",
    "Add the action order.see.",
    "Add the automation order.mark.",
    "Add the role desk.",
  ]);
  const { id } = await create("order", { note: "Ring twice", state: "open" });
  await newUser({ name: "Bea", roles: ["desk"] });
  await createView(admin, "order", { label: "Open", filter: 'state = "open"' }, english);
  const ids = await idsIn();

  const { change, left } = await promote(admin, shop("_2"));
  expect(left).toEqual([]);
  expect(await exported()).toEqual(shop("_2"));
  expect(await idsIn()).toEqual(ids);
  expect(await read("order_2", id)).toEqual({ number_2: "S1", note_2: "Ring twice", state_2: "open_2" });
  expect((await create("order_2")).values.number_2).toBe("S2");
  expect(JSON.stringify(await listUsers(admin))).toContain('"roles":["desk_2"]');
  expect(await listViews(admin, english, "order_2")).toContainEqual(
    expect.objectContaining({ filter: 'state_2 = "open_2"' }),
  );

  await undoChange(admin, change!);
  expect(await exported()).toEqual(shop());
});

it("names what a merge leaves, and an exact apply removes and clears just that", async () => {
  await applyBlueprint(admin, {
    models: [
      { key: "user", fields: [{ key: "phone", type: "text" }] },
      {
        key: "order",
        label: { en: "Order", de: "Auftrag" },
        fields: [{ key: "state", options: [{ key: "lost" }] }],
      },
      { key: "order_line", fields: [{ key: "name", type: "text" }] },
    ],
    roles: [{ key: "guest" }],
  });
  await define({
    key: "order",
    fields: [
      { key: "fax", type: "text", default: "555" },
      { key: "note", maxLength: 50 },
    ],
  });
  const [before, file] = [await exported(), shop()];
  Object.assign(file.models[0]!, { label: { en: "Order" } });
  const left = [
    "models.user.fields.phone",
    "models.order.label.de",
    "models.order.fields.note.maxLength",
    "models.order.fields.state.options.lost",
    "models.order.fields.fax",
    "models.order_line",
    "roles.guest",
  ];
  expect(await promote(admin, file)).toEqual({ change: null, steps: [], left });
  const { differences } = await compareBlueprint(admin, file);
  expect(differences.map(({ path }) => path).sort()).toEqual(left.toSorted());

  expect((await exactly(file, { dryRun: true })).steps).toContainEqual(
    expect.objectContaining({ action: "removeField", field: "fax", records: 2 }),
  );
  const { change } = await exactly(file);
  expect(await exported()).toEqual(file);
  await undoChange(admin, change!);
  expect(await exported()).toEqual(before);
  expect(await column("order", "fax")).toEqual(["555", "555"]);
});

it("refuses a file that is no whole blueprint, a loss, and a plan that a later change has outdated", async () => {
  expect((await refused(exactly({}))).summary).toEqual(["models: exact_needs_models"]);
  const file = await exported();
  const { version } = await getCatalog(admin);
  await define({ key: "order", fields: [{ key: "late", type: "text" }] });
  expect((await refused(exactly(file, { basedOn: version }))).code).toBe("definitions_clash");
  file.models[1].fields[2].options.shift();
  expect((await refused(exactly(file))).path).toContain("models.order.fields.state");
  const faulty = { models: [{ key: "a", formerKeys: "b", keyGenerations: { a: 0 } }] };
  expect((await refused(promote(admin, faulty))).summary).toEqual([
    "models.a.formerKeys: expected_keys",
    "models.a.keyGenerations: expected_generations",
  ]);
});

it("leaves an adopted table as it is, and renames its model and fields", async () => {
  await adoptNew(
    "shop",
    "CREATE TABLE tool (id serial PRIMARY KEY, name text, at timestamp); INSERT INTO tool (name) VALUES ('Saw')",
  );
  const file = await exported();
  expect((await exactly(file)).steps).toEqual([]);
  const tool = Object.assign(file.models.at(-1), { key: "gear", formerKeys: ["tool"] });
  Object.assign(
    tool.fields.find(({ key }) => key === "name"),
    { key: "kind", formerKeys: ["name"] },
  );
  expect((await promote(admin, file)).steps.map(({ action }) => action)).toEqual([
    "renameModel",
    "renameField",
  ]);
  expect(await column("gear", "kind")).toEqual(["Saw"]);
});

it("compares and applies a custom type and a `call` step like any other", async () => {
  provideSiteCode({
    file: "fieldhouse.config.ts",
    hooks: new Map(),
    steps: new Map([["geocode", () => {}]]),
    types: new Map([["iban", { key: "iban", base: "text" }]]),
  });
  onTestFinished(() => provideSiteCode(undefined));
  const plain = await exported();
  const actions = [{ key: "locate", steps: [{ call: "geocode" }] }];
  await define({ key: "order", fields: [{ key: "late", type: "iban" }], actions });
  const file = await exported();
  expect(new Ajv({ strict: false, logger: false }).validate(blueprintJsonSchema(), file)).toBe(true);
  expect(await promote(admin, file)).toEqual({ change: null, steps: [], left: [] });
  for (const next of [plain, file]) {
    await exactly(next);
    expect(await exported()).toEqual(next);
  }
});

it("finds the renames that an earlier release logged", async () => {
  await define({ key: "order", fields: [{ key: "telefax", renamedFrom: "fax" }] });
  const { version } = await getCatalog(admin);
  const db = database();
  for (let each = 1; each <= version; each += 1) {
    const document = JSON.stringify({ ...(await definitionsAt(db, each)), format: 3, keys: undefined });
    await db.definitions.update({ where: { version: each }, data: { document } });
  }
  await upgradeDefinitions(db);
  const { keys } = await definitionsAt(db, version);
  expect(Object.values(keys!.byId)).toContainEqual(
    expect.objectContaining({ key: "telefax", formerKeys: ["fax"] }),
  );
});
