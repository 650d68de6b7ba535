import { beforeEach, expect, it } from "vitest";
import { admin, column, create, read, refused, titles, update, useSite } from "../../../testing/site";
import { database } from "../../db/client";
import { definitionsAt } from "../../store/definitions";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { exportBlueprint } from "../record-ids";
import { promote } from ".";
import { PaperSite } from "./promotion.fixtures";

useSite();

const text = (key: string) => ({ key, type: "text" });
const rename = (renamedFrom: string, key: string) => ({ key, renamedFrom });
const state = (...keys: string[]) => ({
  key: "state",
  type: "choice",
  options: keys.map((key) => ({ key })),
});
const inModel = (key: string, entry: object) => ({ models: [{ key, ...entry }] });
const tags = { key: "tags", type: "references", to: "tag" };

let source: PaperSite;
let round = 0;
/** Each test has models of its own, since a subtype with records cannot be removed. */
let [client, party, agent] = ["", "", ""];
let id: string;

/** Promotes the source's definitions, with no consent to any loss, and gives the steps. */
async function release(exact = true) {
  const file = source.export();
  const { change, steps } = await promote(admin, file, { exact });
  if (exact) expect(await exportBlueprint(admin)).toEqual(file);
  expect((await promote(admin, file, { exact })).steps).toEqual([]);
  return { change: change!, actions: steps.map(({ action, field }) => `${action} ${field}`) };
}

async function held() {
  const values = await read(client, id);
  return { ...values, tags: titles(values.tags) };
}

beforeEach(async () => {
  round += 1;
  [client, party, agent] = [`client${round}`, `party${round}`, `agent${round}`];
  source = new PaperSite().apply(await exportBlueprint(admin)).apply({
    models: [
      { key: "tag", fields: [text("name")] },
      { key: party, fields: [text("name"), state("new", "gone"), tags] },
      { key: agent, fields: [text("title"), state("new", "top"), tags] },
      { key: client, fields: [text("nick"), state("vip", "new"), tags] },
    ],
  });
  await release();
  const tag = await create("tag", { name: "Red" });
  await create(party, { name: "Ann", state: "gone" });
  ({ id } = await create(client, { nick: "Acme", state: "vip", tags: [tag.id] }));
});

const join = () =>
  source
    .apply(
      inModel(client, {
        fields: [rename("nick", "name"), { key: "state", options: [rename("vip", "top")] }],
      }),
    )
    .apply(inModel(client, { extends: party }));

it.each([true, false])("follows renames before and after a merge, where exact is %s", async (exact) => {
  const options = [rename("top", "new"), rename("new", "fresh")];
  join().apply(inModel(party, { fields: [rename("name", "title"), { key: "state", options }] }));
  const before = await held();
  const { change, actions } = await release(exact);
  expect(actions).toContain("mergeField title");
  expect(actions.join()).not.toContain("removeField");
  expect(await held()).toEqual({ title: "Acme", state: "new", tags: ["Red"] });
  expect(await column(party, "title", { sort: "_id" })).toEqual(["Ann", "Acme"]);
  await undoChange(admin, change);
  expect(await held()).toEqual(before);
});

it.each([true, false])("plans the rename of a field that merges, where exact is %s", async (exact) => {
  const { steps } = await promote(admin, join().export(), { exact });
  expect(steps.filter(({ action }) => action === "renameField")).toMatchObject([
    { model: client, from: "nick", field: "name" },
  ]);
});

it("gives a model its values back when it loses its parent, and takes them along to another", async () => {
  join();
  await release();
  await update(client, id, { name: "Edited" });
  source.undo().apply(inModel(client, { fields: [rename("name", "title")] }));
  const { change, actions } = await release();
  expect(actions).toContain("moveField title");
  expect(await held()).toEqual({ title: "Edited", state: "top", tags: ["Red"] });
  expect(await column(party, "name")).toEqual(["Ann"]);

  await undoChange(admin, change);
  expect(await held()).toEqual({ name: "Edited", state: "top", tags: ["Red"] });
  source.apply(inModel(client, { extends: agent }));
  await release();
  expect(await held()).toEqual({ title: "Edited", state: "top", tags: ["Red"] });
  expect(await column(agent, "title")).toEqual(["Edited"]);
});

it("moves values into a field that the model already inherits, and an undo has both again", async () => {
  source.apply(inModel(client, { extends: party }));
  await release();
  await update(client, id, { name: "Stray" });
  source.undo();
  join();
  const { change } = await release();
  expect(await held()).toEqual({ name: "Acme", state: "top", tags: ["Red"] });
  expect(await column(party, "name", { sort: "_id" })).toEqual(["Ann", "Acme"]);
  await undoChange(admin, change);
  expect(await held()).toEqual({ nick: "Acme", name: "Stray", state: "vip", tags: ["Red"] });
});

it("converts a merged text to the option that it became, under that option's new key", async () => {
  join()
    .apply(
      inModel(party, {
        fields: [{ key: "name", type: "choice", options: [{ key: "Ann" }, { key: "Acme" }] }],
      }),
    )
    .apply(inModel(party, { fields: [{ key: "name", options: [rename("Acme", "firm")] }] }));
  await release();
  expect(await column(party, "name", { sort: "_id" })).toEqual(["Ann", "firm"]);
});

it("counts what a model loses with its parent, and an undo brings back all that an exact apply removed", async () => {
  join();
  await release();
  const before = [await held(), await column(party, "name", { sort: "_id" })];
  source.apply({
    models: [
      { key: client, extends: null },
      { key: party, remove: true },
    ],
  });
  const { steps } = await promote(admin, source.export(), { exact: true, dryRun: true });
  expect(steps.filter(({ action }) => action.startsWith("remove"))).toMatchObject([
    { model: party, records: 1 },
    ...["name", "state", "tags"].map((field) => ({ model: client, field, records: 1 })),
  ]);
  const { change } = await release();
  expect(await read(client, id)).toEqual({});
  await undoChange(admin, change);
  expect([await held(), await column(party, "name", { sort: "_id" })]).toEqual(before);
});

it("undoes a merge that an earlier release made", async () => {
  const { change } = await applyBlueprint(
    admin,
    inModel(client, { extends: party, fields: [rename("nick", "name")] }),
  );
  await update(client, id, { name: "Edited", state: "new" });
  const [db, { version }] = [database(), await getCatalog(admin)];
  const { merges = [], ...stored } = structuredClone(await definitionsAt(db, version));
  const merged = Object.fromEntries(merges.map(({ from, to }) => [from, to]));
  Object.assign(
    stored.models.find(({ key }) => key === client)!,
    { merged },
  );
  await db.definitions.update({ where: { version }, data: { document: JSON.stringify(stored) } });
  await undoChange(admin, change!);
  expect(await held()).toEqual({ nick: "Edited", state: "new", tags: ["Red"] });
});

it("refuses moves that are malformed, and a detachment that would leave a rule without its field", async () => {
  const withMove = (move: object) => promote(admin, inModel(client, { movedFields: [move] }));
  expect((await refused(withMove({ to: "nick" }))).code).toBe("expected_moves");
  expect((await refused(withMove({ number: 1, from: { key: "a" }, to: "b" }))).code).toBe("unknown_field");
  join().apply(inModel(client, { rules: [{ key: "one", type: "unique", fields: ["name"] }] }));
  expect(source.attempt(inModel(client, { extends: null }))).toEqual([
    `models.${client}.rules.one: field_left`,
  ]);
});
