import { expect, it } from "vitest";
import { faults, onNewSite, restoreFrom } from "../../../testing/archives";
import { admin, column, create, createMany, define, list, refused, update } from "../../../testing/site";
import { matchOrCreate } from "../../records/operations/match";
import { summarize } from "../../records/summaries";

// Written by the release that ended with migration 0012. `person` has a unique `name` and `email`, and holds these.
// `stay` has a no-overlap rule per `email`, and two overlapping stays of ann@example.test in two spellings.
const ARCHIVE = "testing/twins.fieldhouse";
const PEOPLE = [
  { name: "Bob", email: "ann@example.test" },
  { name: "Bob ", email: "ann@EXAMPLE.TEST" },
  { name: "Ren\u00e9", email: null },
  { name: "Rene\u0301", email: null },
  { name: " Zoe\u0308 ", email: "Zoe@example.test" },
];

function withTwins(work: (ids: string[]) => Promise<void>) {
  return () =>
    onNewSite(async () => {
      await restoreFrom(ARCHIVE);
      await work((await list("person", { sort: "_id" })).items.map(({ id }) => id));
    });
}

const faulty = async () => (await faults()).map(({ model, record, path }) => `${model} ${record} ${path}`);

it(
  "keeps old text as it was stored, finds it, and names the twins",
  withTwins(async (ids) => {
    expect((await list("person", { sort: "_id" })).items).toMatchObject(PEOPLE.map((values) => ({ values })));
    expect(await column("person", "name", { filter: `name = "Bob"`, sort: "_id" })).toEqual(["Bob", "Bob "]);
    expect((await summarize(admin, "person", { by: "name" })).groups.map(({ count }) => count)).toEqual([
      2, 2, 1,
    ]);
    const { record } = await matchOrCreate(admin, "person", ["name"], { values: { name: "Zo\u00eb" } });
    expect(record.id).toBe(ids[4]);
    expect(await faulty()).toEqual([
      ...ids.slice(0, 4).map((id) => `person ${id} name`),
      ...ids.slice(0, 2).map((id) => `person ${id} email`),
      ...(await list("stay", { sort: "_id" })).items.map(({ id }) => `stay ${id} rules.free`),
    ]);
  }),
);

it(
  "lets twins be edited and set apart, and adds no new one",
  withTwins(async ([first, second]) => {
    await update("person", second, { ...PEOPLE[1], note: "sent back whole" });
    const third = { name: "Bob", email: "Ann@example.test" };
    expect((await refused(create("person", third))).summary).toEqual(["name: duplicate", "email: duplicate"]);
    expect((await refused(update("person", second, { name: "Bob" }))).code).toBe("duplicate");

    await update("person", first, { name: "Robert", email: "robert@example.test" });
    expect((await refused(create("person", third))).summary).toHaveLength(2);
    await update("person", second, { name: "Bob" });
    expect((await faulty()).filter((fault) => fault.includes(` ${second} `))).toEqual([]);

    const pair = [{ email: "cy@example.test" }, { email: "CY@example.test" }];
    expect((await refused(createMany("person", pair))).code).toBe("duplicate");
  }),
);

it(
  "lets the definitions of a model with twins change, but takes no new demand that they fail",
  withTwins(async () => {
    const before = await faulty();
    await define({ key: "member", extends: "person" }, { key: "visit", extends: "stay" });
    await define({ key: "person", fields: [{ key: "name", type: "slug" }] });
    await define({ key: "person", fields: [{ key: "email", maxLength: 100 }] });
    await define({
      key: "stay",
      fields: [
        { key: "start", type: "datetime" },
        { key: "end", type: "datetime" },
      ],
    });
    expect(await faulty()).toEqual(before);
    const unique = define({ key: "stay", fields: [{ key: "email", unique: true }] });
    expect((await refused(unique)).code).toBe("records_repeat");
  }),
);
