import { addRow, input, save } from "./support/form";
import { expectColumns, expectList, filterBy } from "./support/list";
import { model, named, names, owner, reference } from "./support/models";
import type { Site } from "./support/site";
import { expect, open, pick, testOnSite } from "./support/test";

const test = testOnSite();

test.use({ timezoneId: "UTC" });

/** Over HTTP a field has these values, from least to greatest, and it sorts, filters and serves another field. */
async function expectComputed(
  site: Site,
  modelKey: string,
  key: string,
  values: unknown[],
  greatest?: string,
) {
  const column = (query: Record<string, string>, of = key) => site.column(modelKey, of, query);
  expect(await column({ sort: key })).toEqual(values);
  expect(await column({ sort: `-${key}` })).toEqual(values.toReversed());
  const last = values.at(-1);
  const filter = `${key} = ${greatest ?? JSON.stringify(last)}`;
  expect(await column({ filter })).toEqual(values.filter((value) => value === last));
  await site.define(model(modelKey, { [`is_top_${key}`]: { type: "computed", formula: filter } }));
  expect(await column({ sort: key }, `is_top_${key}`)).toEqual(values.map((value) => value === last));
}

interface OwnFieldsCase {
  name: string;
  key: string;
  fields: Record<string, string>;
  /** By label, in the form. */
  typed: Record<string, string>;
  /** A second record, whose results are smaller. */
  other: object;
  results: { label: string; formula: string; shown: string; values: unknown[]; literal?: string }[];
}

const ownFieldsCases: OwnFieldsCase[] = [
  {
    name: "full name",
    key: "person",
    fields: { first: "text", last: "text" },
    typed: { First: "Ada", Last: "Lovelace" },
    other: { first: "Ada", last: "Byron" },
    results: [
      {
        label: "Full name",
        formula: 'first & " " & last',
        shown: "Ada Lovelace",
        values: ["Ada Byron", "Ada Lovelace"],
      },
    ],
  },
  {
    name: "tolerance band",
    key: "gauge",
    fields: { set_value: "decimal", tolerance: "decimal" },
    typed: { "Set value": "200", Tolerance: "2.5" },
    other: { set_value: 50, tolerance: 10 },
    results: [
      {
        label: "Min value",
        formula: "set_value * (1 - tolerance / 100)",
        shown: "195",
        values: ["45", "195"],
        literal: "195",
      },
      {
        label: "Max value",
        formula: "set_value * (1 + tolerance / 100)",
        shown: "205",
        values: ["55", "205"],
        literal: "205",
      },
    ],
  },
  {
    name: "planned days",
    key: "plan",
    fields: { start: "date", finish: "date" },
    typed: { Start: "27/02/2024", Finish: "02/03/2024" },
    other: { start: "2023-02-27", finish: "2023-03-02" },
    results: [{ label: "Planned days", formula: "finish - start", shown: "4", values: [3, 4] }],
  },
  {
    name: "monthly payment",
    key: "lease",
    fields: { capital: "decimal" },
    typed: { Capital: "1234.56" },
    other: { capital: "45.55" },
    results: [
      {
        label: "Payment",
        formula: "round(capital * 0.2, 2)",
        shown: "246.91",
        values: ["9.11", "246.91"],
        literal: "246.91",
      },
    ],
  },
];

for (const { name, key, fields, typed, other, results } of ownFieldsCases) {
  test(name, async ({ page, site, designer }) => {
    await site.define(model(key, fields));
    for (const { label, formula } of results) await designer.computed(key, label, formula);

    await open(page, `/m/${key}/new`);
    for (const [label, text] of Object.entries(typed)) await input(page, label).fill(text);
    for (const { label, shown } of results) await expect(input(page, label)).toHaveText(shown);
    await save(page);

    await site.create(key, other);
    for (const { label, values, literal } of results) {
      await expectComputed(site, key, label.toLowerCase().replace(" ", "_"), values, literal);
    }
  });
}

test("due date", async ({ page, site, designer }) => {
  await site.define(
    model("task", { start: "datetime", steps: "integer" }),
    model("reminder", { task: reference("task") }),
  );
  await designer.computed("task", "Due", "start + days(steps * 3)");
  await designer.lookups("reminder", "Due");
  for (const steps of [2, 1]) {
    await site.create("reminder", {
      task: (await site.create("task", { start: "2026-01-30T10:00Z", steps })).id,
    });
  }

  for (const key of ["task", "reminder"]) {
    await expectList(page, key, { Due: ["5 Feb 2026, 10:00", "2 Feb 2026, 10:00"] });
    await expectComputed(site, key, "due", ["2026-02-02T10:00:00.000Z", "2026-02-05T10:00:00.000Z"]);
  }
});

test("product colour", async ({ page, site, designer }) => {
  await site.define(
    model("product", { name: "text", colour: "text" }),
    model("shipment", { product: reference("product") }),
  );
  await designer.lookups("shipment", "Colour");
  const [mug, cup] = await site.createEach(
    "product",
    { name: "Mug", colour: "red" },
    { name: "Cup", colour: "blue" },
  );
  const [shipment] = await site.createEach("shipment", { product: mug }, { product: mug });

  await open(page, `/m/shipment/${shipment}`);
  await expect(input(page, "Colour")).toHaveText("red");
  await pick(page, "Product", "Cup");
  await expect(input(page, "Colour")).toHaveText("blue");
  await save(page);
  await site.update("product", cup, { colour: "white" });
  await expectList(page, "shipment", { Colour: ["white", "red"] });
  await expectComputed(site, "shipment", "colour", ["red", "white"]);
});

test("curated post", async ({ page, site, designer }) => {
  await site.define(
    model("post", { title: "text", slug: { type: "slug", from: "title" }, body: "longText" }),
    model("curated", { post: reference("post") }),
  );
  await designer.lookups("curated", "Title", "Slug");
  for (const post of await site.createEach("post", { title: "On tea" }, { title: "On coffee" })) {
    await site.create("curated", { post });
  }

  await expectList(page, "curated", { Title: ["On tea", "On coffee"], Slug: ["on-tea", "on-coffee"] });
  await expectComputed(site, "curated", "title", ["On coffee", "On tea"]);
  await expectComputed(site, "curated", "slug", ["on-coffee", "on-tea"]);
});

test("total points", async ({ page, site, designer }) => {
  await site.define(
    named("student"),
    model("point", { student: owner("student", "points"), value: "integer" }),
  );
  await designer.total("student", "Total", {
    over: "Point",
    work: "The sum",
    of: "Value",
    gives: "sum(points, value)",
  });
  const [ann] = await site.createEach("student", ...names("Ann", "Bob"));

  await open(page, `/m/student/${ann}`);
  await expect(input(page, "Total")).toHaveText("0");
  for (const [index, value] of ["3", "4", "5"].entries()) {
    await addRow(page, "Point");
    await input(page, `Value, row ${index + 1}`).fill(value);
  }
  await expect(input(page, "Total")).toHaveText("12");
  await save(page);
  await expectComputed(site, "student", "total", [0, 12]);
});

test("repair time", async ({ page, site, designer }) => {
  await site.define(
    named("repair"),
    model("work", { repair: reference("repair", "work"), started: "datetime", ended: "datetime" }),
  );
  await designer.computed("work", "Spent", "coalesce(ended, now()) - started");
  await designer.total("repair", "Time", {
    over: "Work",
    work: "The sum",
    of: "Spent",
    gives: "sum(work, spent)",
  });
  const [repair] = await site.createEach("repair", ...names("Brakes", "Not begun"));
  await site.createEach(
    "work",
    { repair, started: "2026-01-05T08:00Z", ended: "2026-01-05T09:30Z" },
    { repair, started: "2026-01-05T10:00Z", ended: "2026-01-05T10:30Z" },
  );

  await open(page, `/m/repair/${repair}`);
  await expect(input(page, "Time")).toHaveText("2 hrs");
  await expectColumns(page, { Spent: ["1 hr 30 mins", "30 mins"] });
  await expectComputed(site, "work", "spent", [1800, 5400], "minutes(90)");
  await expectComputed(site, "repair", "time", [0, 7200], "hours(2)");

  await site.create("work", { repair, started: "2020-01-01T00:00Z" });
  const time = async () => (await site.api("GET", `models/repair/records/${repair}`)).values.time;
  const before = await time();
  await expect.poll(time).toBeGreaterThan(before);
});

test("current value", async ({ page, site, designer }) => {
  await site.define(
    named("meter"),
    model("entry", { meter: owner("meter", "entries"), at: "date", value: "integer" }),
  );
  await designer.computed("meter", "Current", "latest(entries, at, value)");
  const [gas, water] = await site.createEach("meter", ...names("Gas", "Water"));
  await site.createEach(
    "entry",
    { meter: water, at: "2026-01-01", value: 1 },
    { meter: gas, at: "2026-01-01", value: 5 },
  );
  const filter = "current > 0";
  expect(await site.column("meter", "current", { filter })).toEqual([5, 1]);

  await open(page, `/m/meter/${gas}`);
  await expect(input(page, "Current")).toHaveText("5");
  await addRow(page, "Entry");
  await input(page, "At, row 2").fill("01/02/2026");
  await input(page, "Value, row 2").fill("-2");
  await expect(input(page, "Current")).toHaveText("-2");
  await save(page);
  await open(page, "/m/meter");
  await filterBy(page, filter);
  await expectColumns(page, { Name: ["Water"] });
  expect(await site.column("meter", "name", { filter })).toEqual(["Water"]);
  await expectComputed(site, "meter", "current", [-2, 1]);
});

test("last attendance", async ({ page, site, designer }) => {
  const filter = "held = max(@event[place = $record.place and kind = $record.kind], held)";
  await site.define(model("event", { place: "text", kind: "text", held: "date", attendance: "integer" }));
  await designer.computed("event", "Last", filter);
  await site.createEach(
    "event",
    { place: "Hall", kind: "lecture", held: "2026-01-01", attendance: 10 },
    { place: "Hall", kind: "lecture", held: "2026-03-01", attendance: 30 },
    { place: "Hall", kind: "concert", held: "2026-02-01", attendance: 20 },
    { place: "Yard", kind: "lecture", held: "2026-01-01", attendance: 40 },
  );

  await open(page, "/m/event");
  await filterBy(page, filter);
  await expectColumns(page, { Place: ["Hall", "Hall", "Yard"], Attendance: ["30", "20", "40"] });
  expect(await site.column("event", "attendance", { filter })).toEqual([30, 20, 40]);
  await expectComputed(site, "event", "last", [false, true, true, true]);
});

test("total readers", async ({ page, site, designer }) => {
  await site.define(
    named("author"),
    model("book", { author: reference("author", "books") }),
    model("reading", { reader: "text", book: owner("book", "readings") }),
  );
  await designer.computed("author", "Readers", "count(books.readings)");
  const [lem] = await site.createEach("author", ...names("Lem", "Prus"));
  const [kept, moved] = await site.createEach("book", { author: lem }, { author: lem });
  await site.createEach("reading", { book: kept }, { book: moved });
  expect(await site.column("author", "readers")).toEqual([2, 0]);

  await open(page, `/m/book/${moved}`);
  await addRow(page, "Reading");
  await save(page);
  expect(await site.column("author", "readers")).toEqual([3, 0]);
  await pick(page, "Author", "Prus");
  await save(page);
  await expectList(page, "author", { Name: ["Lem", "Prus"], Readers: ["1", "2"] });
  await expectComputed(site, "author", "readers", [1, 2]);
});

test("photos", async ({ page, site, designer }) => {
  await site.define(
    named("guest"),
    model("pair", { a: reference("guest"), b: reference("guest") }),
    model("photo", { person: reference("guest"), pair: reference("pair") }),
  );
  await designer.computed(
    "guest",
    "Photos",
    "count(@photo[person = $record or pair.a = $record or pair.b = $record])",
  );
  const [me, you] = await site.createEach("guest", ...names("Me", "You"));
  const [mine, ours] = await site.createEach("pair", { a: me, b: me }, { a: you, b: me });
  await site.createEach("photo", { person: me, pair: mine }, { pair: ours }, { person: me }, { person: you });

  await expectList(page, "guest", { Photos: ["3", "2"] });
  await expectComputed(site, "guest", "photos", [2, 3]);
});

test("bottles with labels", async ({ page, site, designer }) => {
  const filter = "any(@label[code = $record.code])";
  await site.define(model("bottle", { code: "text" }), model("label", { code: "text" }));
  await designer.computed("bottle", "Labelled", filter);
  await site.createEach("bottle", { code: "A" }, { code: "B" }, {});
  await site.createEach("label", { code: "A" }, { code: "A" }, {});

  await open(page, "/m/bottle");
  await filterBy(page, filter);
  await expectColumns(page, { Code: ["A"] });
  expect(await site.column("bottle", "code", { filter })).toEqual(["A"]);
  await expectComputed(site, "bottle", "labelled", [false, false, true]);
});

test("change and rank", async ({ page, site, designer }) => {
  await site.define(
    named("name"),
    model("amount", { name: reference("name", "amounts"), on: "date", value: "integer" }),
  );
  await designer.computed(
    "name",
    "Change",
    'sum(amounts[on = "2026-02-01"], value) - sum(amounts[on = "2026-01-01"], value)',
  );
  await designer.computed("name", "Rank", "1 + count(@name[change > $record.change])");
  for (const gain of [5, 9, 5]) {
    const { id: name } = await site.create("name");
    await site.createEach(
      "amount",
      { name, on: "2026-01-01", value: 100 },
      { name, on: "2026-02-01", value: 100 + gain },
    );
  }

  await expectList(page, "name", { Change: ["5", "9", "5"], Rank: ["2", "1", "2"] });
  expect(await site.column("name", "rank")).toEqual([2, 1, 2]);
  await expectComputed(site, "name", "change", [5, 5, 9]);
  await expectComputed(site, "name", "rank", [1, 2, 2]);
});

test("net or gross", async ({ page, site, designer }) => {
  await site.define(
    model("article", { vat: "decimal" }),
    model("price", { product: reference("article", "prices"), net: { type: "decimal", scale: 2 } }),
  );
  await designer.computed("price", "Gross", "round(net * (1 + product.vat / 100), 2)", {
    Net: "round($value / (1 + product.vat / 100), 2)",
  });
  await designer.editAsRows("article", "Price");
  const { id: product } = await site.create("article", { vat: 23 });
  const [id] = await site.createEach("price", { product, gross: 123 }, { product, net: 10 });
  expect(await site.column("price", "net")).toEqual(["100.00", "10.00"]);
  expect(await site.refusal("PATCH", `models/price/records/${id}`, { values: { net: 20, gross: 99 } })).toBe(
    "422 gross: writes_disagree",
  );

  await open(page, `/m/article/${product}`);
  await expect(input(page, "Gross, row 2")).toHaveValue("12.30");
  await input(page, "Gross, row 2").fill("123");
  await expect(input(page, "Net, row 2")).toHaveValue("100.00");
  await input(page, "Gross, row 2").fill("54");
  await input(page, "Vat").fill("8");
  await save(page);
  expect(await site.column("price", "net")).toEqual(["100.00", "50.00"]);
  await expectComputed(site, "price", "gross", ["54.00", "108.00"], "108");
});
