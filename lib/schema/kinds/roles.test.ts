import { expect, test } from "vitest";
import { admin, define, refused, useSite } from "../../../testing/site";
import { Catalog } from "../../models/catalog";
import { roleKeys, roleTag } from "../../models/roles";
import { applyBlueprint, getCatalog, undoChange } from "../apply";
import { toBlueprint } from "../export";
import { planChange } from "../plan";

useSite();

const apply = (blueprint: object) => applyBlueprint(admin, { format: 1, ...blueprint });
const exported = async () => toBlueprint(await getCatalog(admin));
const grantsOf = async (key: string) => (await exported()).roles?.find((role) => role.key === key)?.grants;

async function modelWithRole(key: string) {
  const fields = [
    { key: "status", type: "choice", options: [{ key: "new" }] },
    { key: "cost", type: "integer" },
    { key: "twice", type: "computed", formula: "cost * 2" },
  ];
  const grant = {
    model: key,
    actions: ["read", "update"],
    where: 'status = "new"',
    hide: ["cost"],
    reveal: ["twice"],
  };
  const { steps } = await apply({
    roles: [{ key, label: "Clerk", grants: [grant] }],
    models: [{ key, fields }],
  });
  return { grant, steps };
}

test("a role is exported as it was written, and applying that changes nothing", async () => {
  expect(await exported()).not.toHaveProperty("roles");
  const { grant, steps } = await modelWithRole("a");
  expect(steps.at(-1)).toEqual({ action: "addRole", role: "a", labels: { role: "Clerk" } });
  expect((await exported()).roles).toEqual([{ key: "a", label: "Clerk", grants: [grant] }]);
  expect(await applyBlueprint(admin, await exported())).toEqual({ change: null, steps: [] });
});

test("Edit, Delete and Export are refused without Read, but for what a delete takes along", async () => {
  const owner = { key: "box", type: "reference", to: "box", onDelete: "cascade" };
  await define({ key: "box", fields: [] }, { key: "item", fields: [owner] });
  const give = (...grants: [model: string, ...actions: string[]][]) =>
    apply({ roles: [{ key: "packer", grants: grants.map(([model, ...actions]) => ({ model, actions })) }] });
  for (const action of ["update", "delete", "export"]) {
    const { summary } = await refused(give(["box", "read"], ["item", action]));
    expect(summary).toEqual(["roles.packer.grants.1.actions: grant_needs_read"]);
  }
  await give(["box", "update"], ["box", "read"], ["item", "create"]);
  await give(["box", "read", "delete"], ["item", "delete"]);
  expect((await grantsOf("packer"))?.[1]).toEqual({ model: "item", actions: ["delete"] });
});

test("a stored grant with Edit and no Read is neither widened nor in the way", async () => {
  await define({ key: "memo", fields: [] });
  const now = await getCatalog(admin);
  const blind = { model: now.model("memo").id, actions: ["update" as const] };
  const roles = [{ id: now.definitions.lastId + 1, key: "old", grants: [blind] }];
  const before = new Catalog({ ...now.definitions, roles }, now.version, now.timeZone);
  const plan = (...actions: string[]) =>
    planChange(before, { format: 1, roles: [{ key: "old", grants: [{ model: "memo", actions }] }] }, "en");
  const kept = plan("create", "update");
  expect([kept.problems, kept.after.roles[0]?.grants[0]?.actions]).toEqual([[], ["create", "update"]]);
  expect(plan("update", "delete").problems).toMatchObject([{ code: "grant_needs_read" }]);
});

test("grants follow renamed models, fields and options, even where the blueprint repeats the old keys", async () => {
  const { grant } = await modelWithRole("b");
  const fields = [
    { key: "price", renamedFrom: "cost" },
    { key: "state", renamedFrom: "status", options: [{ key: "open", renamedFrom: "new" }] },
  ];
  await apply({ models: [{ key: "b2", renamedFrom: "b", fields }], roles: [{ key: "b", grants: [grant] }] });
  expect(await grantsOf("b")).toEqual([{ ...grant, model: "b2", where: 'state = "open"', hide: ["price"] }]);
});

test("its holders keep a renamed role, lose a removed one, and have it again after an undo", async () => {
  const { grant } = await modelWithRole("c");
  const tags = ["admin", String(roleTag(await getCatalog(admin), "c"))];
  const held = async () => roleKeys(await getCatalog(admin), tags);
  await apply({ roles: [{ key: "c2", renamedFrom: "c" }] });
  expect(await held()).toEqual(["admin", "c2"]);
  const { change } = await apply({ roles: [{ key: "c2", remove: true }] });
  await apply({ roles: [{ key: "c", grants: [] }] });
  expect(await held()).toEqual(["admin"]);
  await undoChange(admin, String(change));
  expect(await held()).toEqual(["admin", "c2"]);
  expect(await grantsOf("c2")).toEqual([grant]);
});

test("a field that a condition uses cannot be removed, and a hidden one comes back hidden", async () => {
  const { grant } = await modelWithRole("d");
  expect((await refused(define({ key: "d", fields: [{ key: "status", remove: true }] }))).message).toBe(
    "“D › Status” cannot be removed, because it is used by the role Clerk.",
  );
  const { change } = await define({
    key: "d",
    fields: ["cost", "twice"].map((key) => ({ key, remove: true })),
  });
  expect(await grantsOf("d")).toEqual([{ ...grant, hide: undefined, reveal: undefined }]);
  await undoChange(admin, String(change));
  expect(await grantsOf("d")).toEqual([grant]);
  await define({ key: "d", remove: true });
  expect(await grantsOf("d")).toEqual([]);
});

test("every fault of a grant is reported at its place", async () => {
  await modelWithRole("e");
  const grants = [
    { model: "nothing", actions: ["read"] },
    { model: "e", actions: ["see"], hidden: [] },
    { model: "e", where: " ", hide: ["cots"] },
  ];
  expect(
    (await refused(apply({ roles: [{ key: "e", grants }, { key: "admin" }] }))).summary.toSorted(),
  ).toEqual([
    "roles.admin: built_in",
    "roles.e.grants.0.model: unknown_target",
    "roles.e.grants.1.actions: expected_some_of",
    "roles.e.grants.1.hidden: unknown_property",
    "roles.e.grants.2.actions: grant_needs",
    "roles.e.grants.2.hide: unknown_field",
    "roles.e.grants.2.where: empty_condition",
  ]);
  const vain = { model: "e", actions: ["read"], where: "cost", reveal: ["cost"], unlock: ["cost"] };
  expect((await refused(apply({ roles: [{ key: "e", grants: [vain] }] }))).summary).toEqual([
    "roles.e.grants.0.reveal: reveal_not_computed",
    "roles.e.grants.0.unlock: unlock_not_user",
    "roles.e.grants.0.where: formula_wrong_result",
  ]);
});
