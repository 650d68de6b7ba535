import { beforeAll, expect, it } from "vitest";
import { reads, text, userWith } from "../../../testing/grants";
import { admin, create, createMany, define, queriesDuring, refused, useSite } from "../../../testing/site";
import type { Actor } from "../../access/actor";
import { database } from "../../db/client";
import { getCatalog } from "../../schema/apply";
import { closeness } from "./closeness";
import { type FindOptions, findRecords } from "./find";

useSite();

const found = async (search: string, actor: Actor = admin, options?: FindOptions) =>
  (await findRecords(actor, search, options)).items.map(({ model, title }) => `${model} ${title}`);

beforeAll(async () => {
  await define(
    { key: "person", fields: [text("name"), text("town"), text("secret")] },
    { key: "pilot", extends: "person" },
    { key: "boat", list: { search: ["port"] }, fields: [text("name"), text("port")] },
    ...["a", "b", "c", "d", "e"].map((key) => ({ key, fields: [text("name")] })),
  );
  await create("person", { name: "Joanna", town: "Łódź", secret: "marzipan" });
  await create("person", { name: "Maria Annadottir", town: "Oslo" });
  await create("pilot", { name: "Anna Lind", town: "Oslo" });
  await create("boat", { name: "Anna", port: "Gdynia" });
  await create("boat", { name: "Mewa", port: "Annapolis" });
});

it("finds records of every model once, the closest titles first", async () => {
  expect(await found("anna")).toEqual([
    "boat Anna",
    "pilot Anna Lind",
    "person Maria Annadottir",
    "person Joanna",
    "boat Mewa",
  ]);
  expect(await found("LODZ jo")).toEqual(["person Joanna"]);
});

it("finds nothing by a row, a field or a model that grants withhold", async () => {
  const { actor } = await userWith([reads("person", { where: "town != 'Oslo'", hide: ["secret"] })]);
  expect(await found("anna", actor)).toEqual(["person Joanna"]);
  expect(await found("marzipan")).toEqual(["person Joanna"]);
  expect(await findRecords(actor, "marzipan")).toEqual({ items: [], skipped: [] });
  expect(await found("anna", (await userWith([reads("pilot")])).actor)).toEqual(["pilot Anna Lind"]);
});

it("gives five of a model and twenty in all, with one query for each model", async () => {
  const crates = Array.from({ length: 30 }, (_, index) => ({ name: `Crate ${30 - index}` }));
  for (const key of ["a", "b", "c", "d", "e"]) await createMany(key, crates);
  const titles = await found("crate 2");
  expect(titles).toHaveLength(20);
  expect(titles.slice(0, 5)).toEqual(["a", "b", "c", "d", "e"].map((key) => `${key} Crate 2`));
  expect(titles.filter((title) => title.startsWith("a "))).toHaveLength(5);
  const searches = async (search: string) =>
    (await queriesDuring(() => found(search))).filter((query) => query.includes("fieldhouse_data"));
  expect(await searches("crate")).toHaveLength(8);
  expect(await searches(' "" ')).toEqual([]);
});

it("gives up on a model that keeps it waiting, names it, and answers with the rest", async () => {
  const { id } = (await getCatalog(admin)).model("boat");
  await database().$transaction(
    async (other) => {
      await other.$executeRawUnsafe(`LOCK TABLE fieldhouse_data.model_${id}`);
      const { items, skipped } = await findRecords(admin, "anna", { totalMs: 60_000 });
      expect([items.length, skipped]).toEqual([3, ["boat"]]);
    },
    { timeout: 60_000 },
  );
});

it("begins no search once its time is up or its caller has gone", async () => {
  for (const options of [{ totalMs: 0 }, { signal: AbortSignal.abort() }]) {
    const { items, skipped } = await findRecords(admin, "anna", options);
    expect([items.length, skipped.length]).toEqual([0, 8]);
  }
});

it("refuses a search that is too long", async () => {
  expect(await refused(found("x".repeat(501)))).toMatchObject({ status: 400, code: "search_too_long" });
});

it.each([
  ["Zamówienia", "ZAMOWIENIA", 4],
  ["SO-1001", "so 10", 3],
  ["New record: Order", "order new", 2],
  ["Borders", "order", 1],
  ["Orders", "new order", 0],
  ["Orders", "?", 0],
])("ranks %s, for %s, at %i", (name, typed, rank) => {
  expect(closeness(name, typed)).toBe(rank);
});
