import { describe, expect, it } from "vitest";
import type { Definitions } from "../../models/definitions";
import { traceEarlierKeys } from "../keys/trace";
import { markOf, PaperSite } from "./promotion.fixtures";

const inOrder = (...fields: object[]) => ({ models: [{ key: "order", fields }] });
const add = (key: string, label = key.toUpperCase()) => ({ key, type: "text", label });
const rename = (from: string, key: string) => ({ key, renamedFrom: from });
const remove = (key: string) => ({ key, remove: true });
const siteWith = (...keys: string[]) => new PaperSite().apply(inOrder(...keys.map((key) => add(key))));

/** Applies a file, and says whose values each field then has: `b←a` is the field that was `a`, and `b←` a new one. */
function outcome(site: PaperSite, file: object, exact: boolean, model = "order"): string {
  const before = site.catalog;
  const problems = site.attempt(file, exact);
  const { fields } = site.catalog.model(model);
  return (
    problems.join() ||
    fields.map(({ id, key }) => `${key}←${before.findField(id)?.field.key ?? ""}`).join(" ")
  );
}

const UNDO = "undo";

describe.each<[string, (object[] | typeof UNDO)[], merged: string, exact?: string]>([
  ["a chain", [[rename("a", "c")], [rename("c", "d")]], "d←a b←b"],
  ["a swap", [[rename("a", "b"), rename("b", "a")]], "b←a a←b"],
  ["a swap by a third key", [[rename("a", "t")], [rename("b", "a")], [rename("t", "b")]], "b←a a←b"],
  ["two swaps", Array(2).fill([rename("a", "b"), rename("b", "a")]), "b←b a←a"],
  ["a rename, and a new field under the old key", [[rename("a", "c")], [add("a", "New")]], "c←a b←b a←"],
  [
    "that, and a rename of the new one",
    [[rename("a", "c"), add("a", "New")], [rename("a", "d")]],
    "c←a b←b d←",
  ],
  [
    "that, and a removal of the old one",
    [[rename("a", "c"), add("a", "New")], [remove("c")]],
    "models.order.fields.a.key: key_reused",
    "b←b a←",
  ],
  [
    "a removal, and a rename onto its key",
    [[remove("b")], [rename("a", "b")]],
    "models.order.fields.b.key: key_reused",
    "b←a",
  ],
  ["a removal, and the same field again", [[remove("b")], [add("b")]], "a←a b←b"],
  ["a rename back", [[rename("a", "c")], [rename("c", "a")]], "a←a b←b"],
  ["an undone rename", [[rename("a", "c")], UNDO], "a←a b←b"],
])("%s", (_, changes, merged, exact = merged) => {
  const source = siteWith("a", "b");
  const files = [source.export()];
  for (const change of changes) {
    files.push((change === UNDO ? source.undo() : source.apply(inOrder(...change))).export());
  }
  const [first, last] = [files[0], source.export()];

  it("reaches a site that has seen none of it", () => {
    expect(outcome(new PaperSite().apply(first), last, false)).toBe(merged);
    expect(outcome(new PaperSite().apply(first), last, true)).toBe(exact);
  });

  it("reaches a site at any step, whether it followed or was made there, and only once", () => {
    for (const step of files.keys()) {
      const followed = files
        .slice(0, step + 1)
        .reduce<PaperSite>((site, file) => site.apply(file, true), new PaperSite());
      for (const site of [followed, new PaperSite().apply(files[step])]) {
        const before = site.catalog;
        const { catalog } = site.apply(last, true);
        for (const field of catalog.model("order").fields) {
          const old = before.model("order").fields.find((one) => markOf(one) === markOf(field));
          expect(before.findField(field.id)?.field).toBe(old);
        }
        expect(site.apply(last).apply(last, true).catalog).toBe(catalog);
        expect(site.export()).toEqual(last);
      }
    }
  });
});

it("carries an undone rename to a site that had followed it, also without `exact`", () => {
  const source = siteWith("a").apply(inOrder(rename("a", "b")));
  const site = siteWith("a").apply(source.export());
  expect(source.undo().export().models[0].fields[0]).toMatchObject({ key: "a", formerKeys: ["b"] });
  expect(outcome(site, source.export(), false)).toBe("a←b");
});

it("goes back to an older file exactly, but adds a field for a merge that uses an old key", () => {
  const renamed = () => siteWith("a").apply(inOrder(rename("a", "b")));
  expect(outcome(renamed(), inOrder(add("a")), true)).toBe("a←b");
  expect(outcome(renamed(), inOrder(add("a", "New")), false)).toBe("b←b a←");
});

it("follows former keys that were written by hand", () => {
  const shifted = inOrder({ ...add("c"), formerKeys: ["b"] }, { ...add("b"), formerKeys: ["a"] }, add("a"));
  const site = siteWith("a", "b");
  expect(outcome(site, shifted, false)).toBe("c←b b←a a←");
  expect(outcome(site, shifted, false)).toBe("c←c b←b a←a");
  expect(outcome(site, shifted, true)).toBe("c←c b←b a←a");
});

it("refuses what could be read in two ways, until `renamedFrom` says which", () => {
  const unclear = (key: string) => `models.order.fields.${key}: rename_unclear`;
  const b = { ...add("b"), formerKeys: ["a"] };
  for (const exact of [false, true]) {
    expect(outcome(siteWith("a", "b"), inOrder(b), exact)).toBe(unclear("b"));
    expect(outcome(siteWith("a"), inOrder(b, { ...add("c"), formerKeys: ["a"] }), exact)).toContain(
      unclear("c"),
    );
    expect(outcome(siteWith("a", "b"), inOrder(remove("b"), { ...b, renamedFrom: "a" }), exact)).toBe("b←a");
    expect(outcome(siteWith("a", "b"), inOrder(remove("a"), b), exact)).toBe("b←b");
  }
  const reused = () => siteWith("a").apply(inOrder(rename("a", "b"), add("a", "New")));
  expect(outcome(reused(), inOrder(add("a")), true)).toBe(unclear("a"));
  expect(outcome(reused(), inOrder({ ...add("a"), renamedFrom: "a" }), true)).toBe("a←a");
});

it("finds the renames of an earlier release, and asks where a site may have been made after them", () => {
  const earlier = (site: PaperSite) => {
    const versions: Definitions[] = site.versions.map(({ definitions }) => definitions);
    versions.reduce((before, after) => Object.assign(after, { keys: traceEarlierKeys(before, after) }));
    return site.export();
  };
  const chain = earlier(
    siteWith("a")
      .apply(inOrder(rename("a", "b")))
      .apply(inOrder(rename("b", "c"))),
  );
  expect(chain.models[0].fields[0].formerKeys).toEqual(["a", "b"]);
  expect(outcome(siteWith("b"), chain, false)).toBe("c←b");
  const swap = earlier(siteWith("a", "b").apply(inOrder(rename("a", "b"), rename("b", "a"))));
  expect(outcome(siteWith("a", "b"), swap, true)).toContain("rename_unclear");
});

it("reads a merged file's formulas, rules, sorts and defaults by its own keys", () => {
  const options = [{ key: "x" }, { key: "y" }];
  const uses = {
    title: "a",
    list: { sort: "a" },
    rules: [{ key: "one", type: "unique", fields: ["a"] }],
    views: [{ key: "v", filter: 'c = "x"' }],
  };
  const start = {
    models: [
      {
        key: "order",
        ...uses,
        fields: [add("a"), add("b"), { key: "c", type: "choice", options, default: "x" }],
      },
    ],
  };
  const source = new PaperSite()
    .apply(start)
    .apply(
      inOrder(rename("a", "b"), rename("b", "a"), {
        key: "c",
        options: [rename("x", "y"), rename("y", "x")],
      }),
    )
    .apply({ models: [{ key: "order", ...uses, fields: [{ key: "c", default: "x" }] }] });
  expect(new PaperSite().apply(start).apply(source.export()).export()).toEqual(source.export());
});

it("renames inherited fields, overrides and reverse names, and merges into a new parent", () => {
  const start = {
    models: [
      { key: "party", fields: [add("name")] },
      { key: "firm", extends: "party", fields: [{ key: "name", label: "Firm" }] },
      { key: "person", fields: [add("name"), add("age")] },
      { key: "order", fields: [{ key: "by", type: "reference", to: "party", reverse: "orders" }] },
      {
        key: "shop",
        extends: "party",
        fields: [{ key: "sales", type: "computed", formula: "count(orders)" }],
      },
    ],
  };
  const source = new PaperSite()
    .apply(start)
    .apply({
      models: [
        { key: "person", extends: "party" },
        { key: "order", fields: [{ key: "by", reverse: "bought" }] },
      ],
    })
    .apply({ models: [{ key: "contact", renamedFrom: "party", fields: [rename("name", "title")] }] });
  for (const exact of [true, false]) {
    const site = new PaperSite().apply(start);
    const [own] = site.catalog.model("person").fields;
    expect(outcome(site, source.export(), exact, "person")).toBe("title←name age←age");
    const person = site.catalog.model("person");
    expect(site.catalog.definitions.merges).toMatchObject([
      { model: person.id, from: own!.id, to: person.fields[0]!.id },
    ]);
    expect(site.export()).toEqual(source.export());
  }
});
