import { beforeAll, expect, it } from "vitest";
import { listChoices } from "../lib/records/forms/choices";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { toBlueprint } from "../lib/schema/export";
import {
  admin,
  change,
  column,
  create,
  createMany,
  list,
  queriesDuring,
  read,
  refused,
  update,
  useSite,
} from "../testing/site";
import college from "./college.json";

useSite();

beforeAll(() => applyBlueprint(admin, college));

const named = (model: string, ...names: string[]) =>
  createMany(
    model,
    names.map((name) => ({ name })),
  );
const titles = (links: { title: string }[] | null) => links?.map(({ title }) => title) ?? [];
const related = async (model: string, id: string, relation: string) =>
  titles((await list(model, { relatedTo: { id, relation } })).items);

it("exports the blueprint as it was written", async () => {
  expect(toBlueprint(await getCatalog(admin))).toEqual(college);
});

it("preparatory exams", async () => {
  const [maths, art] = await named("course", "Maths", "Art");
  const [algebra, , drawing] = await createMany("exam", [
    { name: "Algebra", course: maths },
    { name: "Calculus", course: maths },
    { name: "Drawing", course: art },
  ]);
  const offered = async (exam: unknown) =>
    titles((await listChoices(admin, "prerequisite", "first", { values: { exam } })).items);
  expect(await offered({ values: { name: "Unsaved", course: maths } })).toEqual(["Algebra", "Calculus"]);
  expect(await offered({ values: { course: art } })).toEqual(["Drawing"]);
  expect(await offered(algebra)).toEqual(["Calculus"]);
  expect(await offered({ id: algebra, values: { course: art } })).toEqual(["Drawing"]);

  const topology = (...first: string[]) =>
    change("exam", {
      values: { name: "Topology", course: maths },
      children: { prerequisites: { create: first.map((id) => ({ values: { first: id } })) } },
    });
  expect((await refused(topology(algebra, drawing))).summary).toEqual([
    "prerequisites.create.1.first: not_in_choices",
  ]);
  expect(await column("exam", "name")).toHaveLength(3);
  expect(await related("exam", (await topology(algebra)).id, "prerequisites")).toEqual(["Algebra"]);
});

it("students and professors", async () => {
  const [[ann, bob], [noether]] = [await named("student", "Ann", "Bob"), await named("professor", "Noether")];
  await update("student", ann, { professors: [noether] });
  await change("professor", {
    id: noether,
    children: { supervisions: { create: [{ values: { student: bob, tested: true } }] } },
  });
  expect(await related("professor", noether, "students")).toEqual(["Ann", "Bob"]);
  expect(titles((await read("student", bob)).professors)).toEqual(["Noether"]);
  expect((await read("professor", noether)).students_tested).toBe(1);

  await update("professor", noether, { students: { remove: [ann], add: [bob] } });
  expect(await column("supervision", "tested")).toEqual([true]);
});

it("friends and followers", async () => {
  const [a, b] = await named("student", "A", "B");
  const lists = async (key: string) => [
    titles((await read("student", a))[key]),
    titles((await read("student", b))[key]),
  ];
  await update("student", b, { friends: { add: [a] }, follows: { add: [a] } });
  expect([await lists("friends"), await lists("follows")]).toEqual([
    [["B"], ["A"]],
    [[], ["A"]],
  ]);
  await update("student", a, { friends: { remove: [b] }, follows: { remove: [b] } });
  expect([await lists("friends"), await lists("follows")]).toEqual([
    [[], []],
    [[], ["A"]],
  ]);
});

it("one to one", async () => {
  const [id] = await named("student", "Cardholder");
  await create("library_card", { student: id });
  expect((await refused(create("library_card", { student: id }))).code).toBe("duplicate");
  expect(await column("student", "card_number", { filter: "card != null" })).toEqual(["LC0001"]);
  expect((await refused(list("student", { filter: "count(card) > 0" }))).code).toBe("formula_not_set");
});

it("speakers who spoke", async () => {
  const [busy] = await named("speaker", "Busy", "Silent");
  await createMany("talk", [{ speaker: busy }, { speaker: busy }]);
  expect(await column("speaker", "name", { filter: "any(talks)" })).toEqual(["Busy"]);
});

it("total points", async () => {
  const ids = await named("student", ...Array.from({ length: 500 }, (_, index) => `Pupil ${index}`));
  await createMany(
    "point",
    [3, 4, 5].map((value) => ({ student: ids[7], value })),
  );
  expect((await column("student", "total_points", { sort: "-total_points" })).slice(0, 2)).toEqual([12, 0]);
  const cost = async (limit: number) =>
    (await queriesDuring(async () => expect((await list("student", { limit })).items).toHaveLength(limit)))
      .length;
  expect([await cost(5), await cost(500)]).toEqual([2, 2]);
});

it("last attendance", async () => {
  const events = [
    ["Hall", "lecture", "01", 10],
    ["Hall", "lecture", "03", 30],
    ["Hall", "concert", "02", 20],
    ["Yard", "lecture", "01", 40],
  ];
  await createMany(
    "event",
    events.map(([place, kind, month, attendance]) => ({ place, kind, held: `2026-${month}-01`, attendance })),
  );
  const filter = "held = max(@event[place = $record.place and kind = $record.kind], held)";
  expect(await column("event", "attendance", { filter })).toEqual([30, 20, 40]);
});

it("photos", async () => {
  const [me, you] = await named("student", "Me", "You");
  const [mine, theirs] = await createMany("pair", [
    { a: me, b: me },
    { a: you, b: me },
  ]);
  await createMany("photo", [{ person: me, pair: mine }, { pair: theirs }, { person: me }, { person: you }]);
  expect([(await read("student", me)).photos, (await read("student", you)).photos]).toEqual([3, 2]);
});

it("change and rank", async () => {
  for (const gain of [5, 9, 5]) {
    const create = [
      { values: { on: "2026-01-01", value: 100 } },
      { values: { on: "2026-02-01", value: 100 + gain } },
    ];
    await change("name", { children: { amounts: { create } } });
  }
  expect([
    await column("name", "change", { sort: "_id" }),
    await column("name", "rank", { sort: "_id" }),
  ]).toEqual([
    [5, 9, 5],
    [2, 1, 2],
  ]);
  expect(await column("name", "change", { sort: "rank", filter: "rank <= 2" })).toEqual([9, 5, 5]);
});
