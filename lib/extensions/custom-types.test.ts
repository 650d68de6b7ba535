import { beforeEach, expect, it } from "vitest";
import { faults } from "../../testing/archives";
import { run } from "../../testing/quotes";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  list,
  read,
  refused,
  update,
  useSite,
} from "../../testing/site";
import { loadSource } from "../../testing/site-code";
import { exported, importInto } from "../../testing/transfer";
import { database } from "../db/client";
import { changeInBulk } from "../records/bulk";
import { applyBlueprint, getCatalog, undoChange } from "../schema/apply";
import { exportBlueprint } from "../schema/record-ids";
import { codeFindings } from "../server/system/code-findings";

useSite();

const types = String.raw`{
  iban: {
    base: "text",
    label: "IBAN",
    parse(text, { refuse }) {
      if (text === "boom") throw new Error("Boom");
      return /^[a-z]{2}\d/i.test(text) ? text.replaceAll(" ", "").toUpperCase() : refuse("That is no IBAN.");
    },
    format: (value) => value.replace(/.{4}(?=.)/g, "$& "),
  },
  stars: { base: "integer", parse: (count) => Math.min(count, 5), format: (count) => "★".repeat(count) },
}`;

beforeEach(async () => void (await loadSource(`export default { types: ${types} };`)));

const iban = { key: "iban", type: "iban", maxLength: 8 };
const fieldsOf = async (key: string) =>
  (await exportBlueprint(admin)).models.find((model) => model.key === key)?.fields;

it("parses on every path, and then applies the base's limits", async () => {
  await define({
    key: "account",
    fields: [
      { ...iban, unique: true },
      { key: "stars", type: "stars", max: 5, default: 9 },
    ],
    actions: [{ key: "move", ask: [iban], steps: [{ set: { iban: "$input.iban" } }] }],
  });
  const { id, values } = await create("account", { iban: "de11 22 33" });
  expect(values).toEqual({ iban: "DE112233", stars: 5 });
  expect(await refused(create("account", { iban: "no" }))).toMatchObject({
    status: 422,
    path: "iban",
    message: "That is no IBAN.",
  });
  for (const [given, code] of [
    ["DE11 2233", "duplicate"],
    ["de11 22 33 4", "too_long"],
    ["boom", "custom_type_failed"],
  ]) {
    expect((await refused(create("account", { iban: given }))).code).toBe(code);
  }
  await importInto("account", "iban,stars\nde11 2233,2\npl1 1,", { match: ["iban"] });
  expect(await column("account", "iban", { sort: "_id" })).toEqual(["DE112233", "PL11"]);
  expect((await run("account", id, "move", { iban: "fr1 2" })).record?.values).toEqual({
    iban: "FR12",
    stars: 2,
  });
  await changeInBulk(admin, "account", { action: "update", ids: [id], values: { iban: "gb1 2" } });
  expect(await column("account", "iban", { filter: "iban = 'GB12'" })).toEqual(["GB12"]);
});

it("formats for people, also through a lookup and in templates, and leaves the value as it is stored", async () => {
  await define(
    { key: "bank", fields: [iban, { key: "stars", type: "stars" }] },
    {
      key: "payment",
      fields: [
        { key: "bank", type: "reference", to: "bank" },
        { key: "to", type: "computed", formula: "bank.iban" },
      ],
      automations: [
        {
          key: "tell",
          on: ["create"],
          steps: [{ mail: "'bo@example.com'", subject: "{{to}} {{bank.stars}} {{to & '!'}}", text: "." }],
        },
      ],
    },
  );
  const bank = await create("bank", { iban: "DE112233", stars: 2 });
  expect(bank.formatted).toEqual({ iban: "DE11 2233", stars: "★★" });
  expect(await create("payment", { bank: bank.id })).toMatchObject({
    values: { to: "DE112233" },
    formatted: { to: "DE11 2233" },
  });
  expect((await database().delivery.findFirst())?.subject).toBe("DE11 2233 ★★ DE112233!");
  // `repeat` throws for this one.
  await update("bank", bank.id, { stars: -1 });
  expect((await list("bank")).items[0].formatted).toEqual({ iban: "DE11 2233" });
});

it("converts the values of a field that gets the type, which can be undone", async () => {
  await defineFields("supplier", { key: "iban", type: "text" });
  const [good] = [await create("supplier", { iban: "de11 22" }), await create("supplier", { iban: "cash" })];
  const blueprint = { format: 1, models: [{ key: "supplier", fields: [{ key: "iban", type: "iban" }] }] };
  expect((await refused(applyBlueprint(admin, blueprint))).code).toBe("values_do_not_convert");
  const { change } = await applyBlueprint(admin, blueprint, { allowLoss: true });
  expect(await column("supplier", "iban", { sort: "_id" })).toEqual(["DE1122", null]);
  await undoChange(admin, String(change));
  expect(await column("supplier", "iban", { sort: "_id" })).toEqual(["de11 22", "cash"]);
  expect(await fieldsOf("supplier")).toEqual([{ key: "iban", type: "text" }]);
  expect((await update("supplier", good.id, { iban: "any" })).values.iban).toBe("any");
});

it.each([{}, { types: { iban: { base: "longText" } } }])(
  "reads and exports, but refuses writes, with the code %j",
  async (config) => {
    const key = config.types ? "rebased" : "orphan";
    await defineFields(key, iban, { key: "name", type: "text" });
    const { id } = await create(key, { iban: "de1 1" });
    await loadSource(`export default ${JSON.stringify(config)};`);
    expect(await read(key, id)).toEqual({ iban: "DE11", name: null });
    expect(String(await exported(key))).toContain("DE11");
    expect(await faults()).toEqual([]);
    expect(await fieldsOf(key)).toContainEqual(iban);
    expect(await refused(update(key, id, { iban: "DE12" }))).toMatchObject({
      path: "iban",
      code: "custom_type_missing",
    });
    await update(key, id, { name: "Other fields can be written" });
    expect(codeFindings(await getCatalog(admin))).toContainEqual(
      expect.objectContaining({ code: "type_missing", params: { name: "iban" } }),
    );
    expect((await refused(defineFields(key, { key: "iban", maxLength: 6 }))).code).toBe(
      "custom_type_missing",
    );
    if (config.types) return;

    expect((await applyBlueprint(admin, await exportBlueprint(admin), { exact: true })).steps).toEqual([]);
    expect((await refused(defineFields(key, { key: "second", type: "iban" }))).code).toBe("expected_one_of");
    await defineFields(key, { key: "iban", type: "text" });
    expect((await update(key, id, { iban: "any" })).values.iban).toBe("any");
  },
);
