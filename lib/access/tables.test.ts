import { beforeAll, expect, test } from "vitest";
import { computed, edits, outcome, reads, text, to, userWith } from "../../testing/grants";
import { create, define, english, read, remove, titles, update, useSite } from "../../testing/site";
import { adoptNew } from "../../testing/tables";
import { listChoices } from "../records/forms/choices";
import { previewDelete } from "../records/operations/delete-preview";
import { duplicateRecord } from "../records/operations/duplicate";
import { previewRecord } from "../records/forms/form-state";
import { revertRecord } from "../records/operations/revert";

/** Grants on adopted tables. */

useSite();

beforeAll(async () => {
  await adoptNew(
    "app",
    `
    CREATE TABLE store (id int PRIMARY KEY, name text);
    CREATE TABLE film (id serial PRIMARY KEY, name text, store_id int REFERENCES store, cost int, notes text);
    CREATE TABLE actor (id serial PRIMARY KEY, name text);
    CREATE TABLE film_actor (
      film_id int REFERENCES film ON DELETE CASCADE, actor_id int REFERENCES actor, PRIMARY KEY (film_id, actor_id)
    );
    CREATE TABLE shelf (store_id int REFERENCES store, number int, name text, PRIMARY KEY (store_id, number));
    CREATE TABLE tape (
      id serial PRIMARY KEY, name text, store_id int, number int, FOREIGN KEY (store_id, number) REFERENCES shelf
    );
    CREATE VIEW listing AS SELECT name, store_id, cost FROM film;
    INSERT INTO store VALUES (1, 'Mine'), (2, 'Theirs');
    INSERT INTO film (name, store_id, cost, notes) VALUES ('own', 1, 5, ' '), ('other', 2, 7, NULL);
    INSERT INTO actor (name) VALUES ('Ann'), ('Bob');
    INSERT INTO film_actor VALUES (1, 1), (2, 1);
    INSERT INTO shelf VALUES (1, 1, 'open'), (1, 2, 'secret'), (2, 1, 'far');`,
  );
  await define(
    { key: "user", fields: [to("store")] },
    { key: "store", fields: [computed("costs", "sum(film, cost)")] },
    { key: "film", fields: [text("remark")] },
  );
});

const where = "store_id = $user.store";
const staff = (...grants: object[]) => userWith(grants, { store: "1" });

test("rows, columns and custom fields obey grants in every action", async () => {
  await update("film", "1", { remark: "secret" });
  const clerk = await staff(
    edits("film", { where, hide: ["cost", "remark"] }),
    reads("store"),
    reads("actor"),
  );
  expect(await clerk.titles("film", { count: "fast", sort: "-name" })).toEqual(["own"]);
  expect(await clerk.titles("film", { search: "secret" })).toEqual([]);
  expect(await clerk.read("store", "1")).toEqual({ id: 1, name: "Mine" });
  expect(await outcome(clerk.update("film", "2", { name: "x" }))).toBe("404 : no_such_record");
  expect(await outcome(clerk.update("film", "1", { store_id: "2" }))).toBe("403 : out_of_scope");
  expect(await outcome(clerk.create("film", { store_id: "2" }))).toBe("403 : out_of_scope");
  const values = { name: "new", store_id: "1", actors: ["2"] };
  expect(titles((await previewRecord(clerk.actor, "film", { values })).values.actors)).toEqual(["Bob"]);
  const { id, version } = await clerk.create("film", values);
  await update("film", id, { name: "newer", cost: 9 });
  await revertRecord(clerk.actor, "film", id, version);
  expect(await read("film", id)).toMatchObject({ name: "new", cost: 9 });
  const copy = await duplicateRecord(clerk.actor, "film", id);
  expect(await read("film", copy.id)).toMatchObject({ cost: null, actors: [{ title: "Bob" }] });
  expect(await previewDelete(clerk.actor, "film", id, english)).toEqual([]);
  for (const gone of [id, copy.id]) await clerk.remove("film", gone);
});

test("a deleted row's history is for those who could read the row", async () => {
  const { id } = await create("film", { name: "gone", store_id: "1", cost: 3 });
  await remove("film", id);
  const entries = await (await staff(reads("film", { where, hide: ["cost"] }))).history("film", id);
  expect(entries.map(({ action }) => action)).toEqual(["delete", "create"]);
  expect(Object.keys(entries[1]?.changes ?? {})).toEqual(["id", "name", "store_id"]);
  const other = await userWith([reads("film", { where })], { store: "2" });
  expect(await outcome(other.history("film", id))).toBe("404 : no_such_record");
});

test("a view, a key of several columns and a row's maker can be gone by", async () => {
  const clerk = await staff(
    reads("listing", { where: "store_id = $user.store.id", hide: ["cost"] }),
    reads("shelf", { where }),
    edits("tape", { where: "_created_by = $user" }),
  );
  expect((await clerk.list("listing")).items.map(({ values }) => values)).toEqual([
    { name: "own", store_id: 1 },
  ]);
  expect(await outcome(clerk.get("shelf", "2,1"))).toBe("404 : no_such_record");
  await create("tape", { name: "theirs" });
  const { id } = await clerk.create("tape", { name: "mine", shelf: "1,1" });
  expect(await clerk.titles("tape")).toEqual(["mine"]);
  expect(titles((await listChoices(clerk.actor, "tape", "shelf", { id, values: {} })).items)).toEqual([
    "open",
    "secret",
  ]);
});

test("a foreign key cannot be pointed out of sight by its parts", async () => {
  const clerk = await staff(edits("tape"), reads("shelf", { where: 'name = "open"' }));
  const { id } = await clerk.create("tape", { store_id: 1, number: 1 });
  expect(await outcome(clerk.update("tape", id, { number: 2 }))).toBe("422 shelf: no_such_target");
  expect(await outcome(clerk.create("tape", { store_id: 2, number: 1 }))).toBe("422 shelf: no_such_target");
});

test("a hidden column does not confirm a guess", async () => {
  const clerk = await staff(edits("film", { hide: ["notes"] }));
  expect(await outcome(clerk.update("film", "1", { notes: " " }))).toBe("422 notes: unknown_field");
});

test("a link table's two many-to-manys are hidden and read-only together", async () => {
  const plain = await staff(reads("film", { where }), edits("actor"));
  expect(titles((await plain.read("actor", "1")).films)).toEqual(["own"]);
  await plain.update("actor", "1", { films: [] });
  await plain.update("actor", "1", { films: ["1"] });
  const blind = await staff(reads("film", { hide: ["actors"] }), edits("actor"));
  expect((await blind.update("actor", "1", { films: [] })).values.films).toBeNull();
  expect(await blind.titles("actor", { filter: "any(films)" })).toEqual([]);
  expect((await blind.history("actor", "1")).filter(({ changes }) => changes.films)).toEqual([]);
  const barred = await staff(edits("film", { readOnly: ["actors"] }), edits("actor"));
  expect(await outcome(barred.update("actor", "1", { films: [] }))).toBe("422 films: read_only");
  expect(titles((await read("actor", "1")).films)).toEqual(["own", "other"]);
});

test("a link table with grants of its own obeys them", async () => {
  const clerk = await staff(
    reads("film"),
    reads("actor"),
    edits("film_actor", { where: `film_id.${where}` }),
  );
  expect(await outcome(clerk.create("film_actor", { film_id: "2", actor_id: "2" }))).toBe(
    "403 : out_of_scope",
  );
  const { id } = await clerk.create("film_actor", { film_id: "1", actor_id: "2" });
  expect((await clerk.list("film_actor")).items.map((link) => link.id)).toEqual(["1,1", "1,2"]);
  expect((await clerk.read("film", "2")).actors).toBeNull();
  await clerk.remove("film_actor", id);
});
