import { expect, it } from "vitest";
import { database } from "../lib/db/client";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { loadExample } from "../lib/schema/example";
import type { Fault } from "../lib/transfer/verify/fault";
import { verify } from "../lib/transfer/verify";
import { admin, column, list, refused, useSite } from "../testing/site";
import { exampleKeys, exampleNamed, examples } from ".";

useSite();

const modelKeys = async () => (await getCatalog(admin)).models.map(({ key }) => key);

it("leaves nothing behind when a record is refused", async () => {
  const failing = loadExample(admin, {
    ...examples.shops,
    async populate(add) {
      await add("shop", [{ name: "Riverside" }]);
      await add("sale", [{}]);
    },
  });
  expect((await refused(failing)).status).toBe(422);
  expect(await modelKeys()).toEqual(["user"]);
  expect((await getCatalog(admin)).roles).toEqual([]);
});

it("names every model, role and field of the users that is in the way, and merges into none", async () => {
  const own = (changes: object) =>
    applyBlueprint(admin, {
      format: 1,
      models: [
        { key: "sale", ...changes },
        { key: "user", fields: [{ key: "shop", type: "text", ...changes }] },
      ],
      roles: [{ key: "auditor", ...changes }],
    });
  await own({});
  const { status, problems } = await refused(loadExample(admin, examples.shops));
  expect([status, ...problems.map(({ message }) => message)]).toEqual([
    409,
    "This site’s users already have a field “shop”, as they do in the example.",
    "This site already has a model “sale”, as the example does.",
    "This site already has a role “auditor”, as the example does.",
  ]);
  expect(await modelKeys()).toEqual(["sale", "user"]);
  await own({ remove: true });
});

it("lets automations and actions set values, but send no message", async () => {
  const steps = [{ notify: "_created_by", text: "New" }, { webhook: "crm" }, { set: { seen: "seen + 1" } }];
  const memo = {
    key: "memo",
    fields: [{ key: "seen", type: "integer", default: 0 }],
    actions: [{ key: "again", steps }],
    automations: [{ key: "first", on: ["create"], steps }],
  };
  await loadExample(admin, {
    blueprint: { format: 1, models: [memo] },
    populate: async (add, _, run) => void (await run("memo", "again", await add("memo", [{}]))),
  });
  expect(await column("memo", "seen")).toEqual([2]);
  expect([await database().message.count(), await database().delivery.count()]).toEqual([0, 0]);
});

it("is for administrators, and knows only its own names", async () => {
  expect((await refused(loadExample({ ...admin, roles: [] }, examples.club))).status).toBe(403);
  expect(() => exampleNamed("constructor")).toThrow("no_such_example");
});

it.each(exampleKeys)("loads %s beside the others, with records in every model", async (name) => {
  await loadExample(admin, examples[name]);
  for (const { key } of examples[name].blueprint.models) {
    expect((await list(key, { limit: 1 })).items, key).toHaveLength(1);
  }
});

it("passes verify, with its drafts and pictures", async () => {
  const faults: Fault[] = [];
  await verify(admin, (fault) => faults.push(fault));
  expect(faults).toEqual([]);
  expect(await column("application", "email", { filter: "_draft" })).toEqual([null, null]);
  expect((await column("recipe", "photo"))[0]).toMatchObject({ type: "image/png" });
});
