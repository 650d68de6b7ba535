import { describe, expect, it } from "vitest";
import { times } from "../../../examples/dice";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  english,
  list,
  read,
  refused,
  remove,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { database } from "../../db/client";
import { getCatalog } from "../../schema/apply";
import { toBlueprint } from "../../schema/export";
import { listChoices } from "../forms/choices";
import { writing } from "../context";
import { previewDelete } from "../operations/delete-preview";
import { matchOrCreate } from "../operations/match";
import { save } from "../write";

useSite();

const integers = (...keys: string[]) => keys.map((key) => ({ key, type: "integer" }));
const name = { key: "name", type: "text" };
const check = (formula: string, key = "rule") => ({ key, type: "check", formula });
const settled = async (attempts: Promise<unknown>[]) =>
  (await Promise.allSettled(attempts)).filter(({ status }) => status === "fulfilled").length;

describe("a check", () => {
  it("stands at the fields that it reads, lets the unknown pass, and is reported with the rest", async () => {
    await define({
      key: "span",
      fields: [{ ...name, required: true }, ...integers("low", "high")],
      rules: [check("low <= high"), check("high < 100", "cap")],
    });
    await create("span", { name: "open", low: 5 });
    const { summary, problems } = await refused(create("span", { low: 200, high: 150 }));
    expect(summary).toEqual([
      "name: required",
      "low: check_failed",
      "high: check_failed",
      "high: check_failed",
    ]);
    expect(problems[1].message).toBe("This must be true: Low ≤ High");
  });

  it("with no message is worded in labels, and its texts are left alone", async () => {
    await define({
      key: "tasting",
      fields: [
        { key: "state", type: "choice", label: "Status", options: [{ key: "ok", label: "Confirmed" }] },
        { key: "paid_on", type: "date" },
        name,
      ],
      rules: [check('state != "ok" or paid_on != null or name = "a.b <= true"')],
    });
    const { problems } = await refused(create("tasting", { state: "ok", name: "x" }));
    expect(problems[0].message).toBe(
      'This must be true: Status ≠ Confirmed or Paid on is not empty or Name = "a.b <= true"',
    );
  });

  it("is put to the result of merging two edits", async () => {
    const { id } = await create("span", { name: "both", low: 1, high: 10 });
    await update("span", id, { low: 8 }, 1);
    expect(await refused(update("span", id, { high: 5 }, 1))).toMatchObject({
      status: 422,
      code: "check_failed",
    });
  });

  it("holds when a child or a target is what changes", async () => {
    await define(
      {
        key: "wallet",
        fields: [
          name,
          ...integers("cap"),
          { key: "spent", type: "computed", formula: "sum(spends, amount)" },
        ],
        rules: [check("spent <= cap and spent >= 0")],
      },
      {
        key: "spend",
        fields: [
          ...integers("amount"),
          { key: "wallet", type: "reference", to: "wallet", reverse: "spends", onDelete: "cascade" },
        ],
        rules: [check("amount <= wallet.cap / 2")],
      },
    );
    const { id } = await create("wallet", { name: "Main", cap: 10 });
    const [five] = await createMany("spend", [
      { wallet: id, amount: 5 },
      { wallet: id, amount: -1 },
    ]);
    expect(await settled(times(12, () => create("spend", { wallet: id, amount: 2 })))).toBe(3);
    expect(await refused(create("spend", { wallet: id, amount: 1 }))).toMatchObject({
      status: 422,
      code: "breaks_others",
      records: [{ title: "Main" }],
    });
    expect((await refused(update("wallet", id, { cap: 9 }))).summary).toEqual([
      "cap: check_failed",
      ": breaks_others",
    ]);
    await change("wallet", { id, values: { cap: 5 }, children: { spends: { delete: [five] } } });

    const other = await change("wallet", {
      values: { cap: 10 },
      children: { spends: { create: [{ values: { amount: -2 } }, { values: { amount: 3 } }] } },
    });
    const [three] = (await list("spend", { filter: "amount = 3" })).items;
    expect((await refused(previewDelete(admin, "spend", three.id, english))).status).toBe(409);
    expect((await refused(remove("spend", three.id))).status).toBe(409);
    await previewDelete(admin, "wallet", other.id, english);
    expect((await read("wallet", other.id)).spent).toBe(1);
    await remove("wallet", other.id);
  });

  it("counts the record itself in a set, and holds under a race over a whole model", async () => {
    await define({
      key: "seat",
      fields: integers("row"),
      rules: [check("count(@seat[row = $record.row]) <= 3")],
    });
    expect(await settled(times(10, () => create("seat", { row: 1 })))).toBe(3);
  });

  it("holds when a record that it reads through @model is edited or deleted", async () => {
    await define(
      { key: "chair", fields: integers("hall") },
      {
        key: "show",
        fields: [name, ...integers("hall", "sold")],
        rules: [check("count(@chair[hall = $record.hall]) >= sold"), check("count(@chair) >= 2", "any")],
      },
    );
    const [first, second, third, spare] = await createMany(
      "chair",
      [1, 1, 1, 2].map((hall) => ({ hall })),
    );
    const show = await create("show", { name: "Gala", hall: 1, sold: 2 });
    expect(await settled([remove("chair", first), remove("chair", second)])).toBe(1);
    const moved = await refused(update("chair", third, { hall: 2 }));
    expect([moved.code, titles(moved.records)]).toEqual(["breaks_others", ["Gala"]]);

    await update("show", show.id, { sold: 0 });
    await remove("chair", third);
    expect(await refused(remove("chair", spare))).toMatchObject({ status: 409, code: "breaks_others" });
  });

  it("lets a record that an earlier release left broken be mended step by step", async () => {
    await define(
      { key: "stool", fields: [name] },
      { key: "bar", fields: integers("needed"), rules: [check("count(@stool) >= needed")] },
    );
    const bar = await create("bar", { needed: 0 });
    const model = (await getCatalog(admin)).model("bar");
    await database().$executeRawUnsafe(
      `UPDATE fieldhouse_data.model_${model.id} SET data = '{"${model.fields[0]!.slot}": 2}' WHERE id = ${bar.id}`,
    );
    const [first] = [await create("stool"), await create("stool")];
    expect((await refused(remove("stool", first.id))).code).toBe("breaks_others");
  });
});

describe("a no-overlap rule", () => {
  const rule = { key: "apart", type: "noOverlap", start: "from", end: "until", per: "room" };
  const stay = (room: string | null, from: number | null, until: number | null) => ({ room, from, until });

  it("is refused over records that break it, and lists just those", async () => {
    await define({
      key: "stay",
      title: "room & from",
      fields: [{ key: "room", type: "text" }, ...integers("from", "until")],
    });
    const ids = await createMany("stay", [
      stay("a", 1, 10),
      stay("a", 2, 3),
      stay("a", 5, 6),
      stay("a", 10, 12),
      stay("b", 1, null),
      stay("b", 7, 8),
      stay("c", 5, 4),
      stay(null, 1, 9),
      stay(null, 1, 9),
      stay("a", null, 9),
    ]);
    const { code, path, records } = await refused(define({ key: "stay", rules: [rule] }));
    expect([code, path, titles(records)]).toEqual([
      "records_break_rule",
      "models.stay.rules.apart",
      ["a1", "a2", "a5", "b1", "b7", "c5"],
    ]);
    for (const index of [0, 5, 6]) await remove("stay", ids[index]);
    await define({ key: "stay", rules: [rule] });
  });

  it("is a constraint of the database, which also catches a clash within one batch", async () => {
    const found = await database().$queryRaw<unknown[]>`SELECT FROM pg_constraint WHERE contype = 'x'`;
    expect(found).toHaveLength(1);
    expect(await refused(createMany("stay", [stay("d", 1, 5), stay("d", 4, 6)]))).toMatchObject({
      status: 422,
      message: "This overlaps another record.",
    });
  });

  it("lets rows that are saved together trade their periods", async () => {
    await define(
      { key: "hotel", fields: [] },
      { key: "stay", fields: [{ key: "hotel", type: "reference", to: "hotel", reverse: "stays" }] },
    );
    const hotel = await create("hotel");
    const [a, b] = await createMany("stay", [
      { ...stay("e", 1, 3), hotel: hotel.id },
      { ...stay("e", 3, 5), hotel: hotel.id },
    ]);
    const edits = [
      { id: a, values: { until: 4 } },
      { id: b, values: { from: 4 } },
    ];
    await change("hotel", { id: hotel.id, children: { stays: { update: edits } } });
    expect(await column("stay", "from", { filter: "room = 'e' and not _draft", sort: "from" })).toEqual([
      1, 4,
    ]);
  });

  it("needs two fields that are measured alike, keeps them from being removed, and follows their renaming", async () => {
    const broken = async (changes: object) =>
      (await refused(define({ key: "stay", rules: [{ ...rule, ...changes }] }))).summary;
    expect(await broken({ end: "room" })).toEqual(["models.stay.rules.apart.end: rule_period"]);
    expect(await broken({ end: null })).toEqual(["models.stay.rules.apart.end: setting_missing"]);
    expect(await broken({ formula: "true" })).toEqual(["models.stay.rules.apart.formula: unknown_property"]);
    expect(
      (await refused(define({ key: "stay", fields: [{ key: "until", remove: true }] }))).message,
    ).toContain("a rule of Stay");
    await define({ key: "stay", fields: [{ key: "to", renamedFrom: "until" }] });
    const exported = toBlueprint(await getCatalog(admin)).models;
    expect(exported.find(({ key }) => key === "stay")?.rules).toEqual([
      { ...rule, end: "to", per: ["room"] },
    ]);
    expect((await define(...exported)).steps).toEqual([]);
    await define({ key: "stay", rules: [{ key: "apart", remove: true }] });
    await create("stay", { room: "e", from: 1, to: 9 });
  });
});

it("refuses a new check, or a new meaning of an old one, that records break", async () => {
  await define({
    key: "box",
    fields: [name, ...integers("side"), { key: "area", type: "computed", formula: "side * 2" }],
  });
  await createMany("box", [
    { name: "small", side: 2 },
    { name: "large", side: 9 },
  ]);
  expect(await refused(define({ key: "box", rules: [check("area < 10")] }))).toMatchObject({
    code: "records_break_rule",
    records: [{ title: "large" }],
  });
  await define({ key: "box", rules: [check("area < 20")] });
  expect(
    (await refused(define({ key: "box", fields: [{ key: "area", formula: "side * side" }] }))).code,
  ).toBe("records_break_rule");
  expect((await refused(define({ key: "box", rules: [check("_created_by = $user")] }))).code).toBe(
    "formula_user_not_allowed",
  );
});

it("keeps a required many-to-many from being emptied from the other side", async () => {
  await define(
    { key: "label", fields: [name] },
    {
      key: "parcel",
      fields: [name, { key: "labels", type: "references", to: "label", reverse: "parcels", required: true }],
    },
  );
  const [red, blue] = await createMany("label", [{ name: "red" }, { name: "blue" }]);
  const { id } = await create("parcel", { name: "Box", labels: [red, blue] });
  expect(
    await settled([red, blue].map((label) => update("label", label, { parcels: { remove: [id] } }))),
  ).toBe(1);
  const [last] = (await read("parcel", id)).labels;
  expect(await refused(remove("label", last.id))).toMatchObject({
    status: 409,
    message: "This would break a rule for 1 record in Parcel (Box). Labels is required.",
  });
  await remove("parcel", id);
});

it("refuses a parent's edit that puts its children outside their choices, whether or not they are sent", async () => {
  await define(
    { key: "dish", fields: [name, { key: "diet", type: "text" }] },
    { key: "menu", fields: [name, { key: "diet", type: "text" }] },
    {
      key: "course",
      fields: [
        { key: "menu", type: "reference", to: "menu", reverse: "courses", onDelete: "cascade" },
        { key: "dish", type: "reference", to: "dish", choices: "diet = $record.menu.diet" },
      ],
    },
  );
  const dish = await create("dish", { diet: "fish" });
  const { id } = await change("menu", {
    values: { diet: "fish" },
    children: { courses: { create: [{ values: { dish: dish.id } }] } },
  });
  expect((await refused(update("menu", id, { diet: "vegan" }))).code).toBe("breaks_others");
  await update("dish", dish.id, { diet: "meat" });
  await update("menu", id, { name: "Still editable" });
});

describe("match", () => {
  const match = (keys: string[], values: object) =>
    matchOrCreate(admin, "city", keys, { values: { ...values } });

  it("needs no unique rule, compares values as they are stored, and changes nothing in what it finds", async () => {
    await define({
      key: "city",
      fields: [
        name,
        { key: "area", type: "decimal" },
        { key: "note", type: "text" },
        { key: "loud", type: "computed", formula: "upper(name)" },
      ],
    });
    const raced = await Promise.all(
      times(8, () => match(["name", "area"], { name: "Łódź", area: "1.50", note: "first" })),
    );
    expect(raced.filter(({ isNew }) => isNew)).toHaveLength(1);
    expect(await match(["name", "area"], { name: "Łódź", area: 1.5, note: "second" })).toMatchObject({
      isNew: false,
      record: { version: 1, values: { note: "first" } },
    });
    expect([
      (await match(["name", "area"], { name: "Łódź", area: null })).isNew,
      (await match(["name", "area"], { name: "Łódź", area: null })).isNew,
    ]).toEqual([true, false]);
  });

  it("says what it cannot match on", async () => {
    const attempts = [
      match([], {}),
      match(["nam"], {}),
      match(["loud"], {}),
      match(["name"], {}),
      match(["area"], { area: "x" }),
    ].map((attempt) => refused(attempt));
    expect((await Promise.all(attempts)).map(({ status, code }) => `${status} ${code}`)).toEqual([
      "400 bad_parameter",
      "400 unknown_field",
      "400 match_not_stored",
      "422 match_not_given",
      "422 not_decimal",
    ]);
  });
});

describe("a draft", () => {
  const draft = (values: object) => change("claim", { values: { ...values }, draft: true });

  it("is in no set, total or choice until it is finished", async () => {
    await define(
      {
        key: "insurer",
        fields: [
          name,
          { key: "owed", type: "computed", formula: "sum(claims, amount)" },
          { key: "all", type: "computed", formula: "count(@claim)" },
        ],
      },
      { key: "expert", fields: [name, { key: "load", type: "computed", formula: "count(claims)" }] },
      {
        key: "claim",
        drafts: true,
        fields: [
          { ...name, required: true, unique: true },
          ...integers("amount"),
          { key: "insurer", type: "reference", to: "insurer", reverse: "claims" },
          { key: "experts", type: "references", to: "expert", reverse: "claims" },
        ],
      },
      { key: "appeal", fields: [{ key: "claim", type: "reference", to: "claim" }] },
    );
    const [insurer, expert] = [await create("insurer"), await create("expert")];
    const { id } = await draft({ amount: 7, insurer: insurer.id, experts: [expert.id] });
    const seen = async () => [
      (await read("insurer", insurer.id)).owed,
      (await read("insurer", insurer.id)).all,
      (await read("expert", expert.id)).load,
      (await listChoices(admin, "appeal", "claim", { values: {} })).items.length,
    ];
    expect(await seen()).toEqual([0, 0, 0, 0]);
    expect((await refused(create("appeal", { claim: id }))).summary).toEqual(["claim: refers_to_draft"]);
    expect((await refused(update("expert", (await create("expert")).id, { claims: [id] }))).summary).toEqual([
      "claims: refers_to_draft",
    ]);
    expect((await list("claim", { filter: "_draft" })).items).toMatchObject([{ id, draft: true }]);

    await change("claim", { id, values: { name: "Flood" }, draft: false });
    expect(await seen()).toEqual([7, 1, 1, 1]);
    await change("claim", { id, draft: true });
    expect(await seen()).toEqual([0, 0, 0, 0]);
  });

  it("holds no unique value, but its values must be of their types", async () => {
    const [first, second] = [await draft({ name: "Fire" }), await draft({ name: "Fire" })];
    const finishing = writing(admin, (context) =>
      save(
        context,
        context.catalog.model("claim"),
        [first, second].map(({ id }) => ({ id, values: {}, draft: false })),
      ),
    );
    expect((await refused(finishing)).code).toBe("duplicate");
    await change("claim", { id: first.id, draft: false });
    expect((await refused(change("claim", { id: second.id, draft: false }))).summary).toEqual([
      "name: duplicate",
    ]);
    expect((await refused(draft({ amount: "many" }))).code).toBe("not_integer");
  });

  it("is refused where the model does not allow it, and keeps the model allowing it", async () => {
    expect((await refused(change("expert", { draft: true }))).summary).toEqual(["draft: no_drafts"]);
    expect(
      (await refused(change("expert", { id: (await create("expert")).id, draft: true }))).summary,
    ).toEqual(["draft: no_drafts"]);
    expect((await refused(define({ key: "claim", drafts: false }))).code).toBe("model_has_drafts");
  });
});
