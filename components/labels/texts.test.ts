import { describe, expect, it } from "vitest";
import type { Catalog } from "@/lib/models/catalog";
import { toBlueprint } from "@/lib/schema/export";
import { exampleBlueprints, planned } from "@/testing/blueprints";
import { countMissing, filterTexts } from "./coverage";
import { findLanguages, writingDirection } from "./languages";
import { listTexts, patchTexts } from "./texts";

const textsOf = (catalog: Catalog) => listTexts(toBlueprint(catalog), "en");
const edited = (catalog: Catalog, edits: Record<string, Record<string, string>>) =>
  planned(patchTexts(toBlueprint(catalog), "en", new Map(Object.entries(edits))), catalog);

const TEXT_NAMES = ["label", "plural", "help", "group", "message"];

/** Knows nothing of a blueprint's shape: a text is whatever has a text's name, or English words in it. */
function strip(value: any, found: unknown[]): unknown {
  if (Array.isArray(value)) return value.map((item) => strip(item, found));
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries<any>(value).flatMap(([name, inner]) => {
    if (!TEXT_NAMES.includes(name) && typeof inner?.en !== "string") return [[name, strip(inner, found)]];
    found.push(inner);
    return [];
  });
  return Object.fromEntries(entries);
}

const name = { key: "name", type: "text" };
const shop = {
  models: [
    {
      key: "item",
      label: "Item",
      help: "Things on sale",
      group: { en: "Stock", de: "Lager" },
      fields: [
        { ...name, label: { en: "Name", "pt-BR": "Nome" }, help: "As printed" },
        { key: "size", type: "choice", options: [{ key: "1.5 l", label: "Étui" }, { key: "small" }] },
      ],
      rules: [{ key: "named", type: "check", formula: "name != null", message: "Name it." }],
      form: { sections: [{ label: "Basics", fields: ["name"] }, { fields: ["size"] }] },
      actions: [
        {
          key: "resize",
          confirm: { en: "Sure?" },
          ask: [{ key: "to", type: "choice", help: "The new size", options: [{ key: "small" }] }],
          steps: [{ set: { size: "$input.to" } }],
        },
      ],
      views: [{ key: "small", filter: 'size = "small"' }],
    },
    {
      key: "book",
      extends: "item",
      group: "Stock",
      fields: [
        { ...name, label: "Title", help: "On the cover" },
        { key: "size", readOnly: true },
      ],
    },
    { key: "user", fields: [{ key: "desk", type: "text" }] },
  ],
  roles: [{ key: "clerk", grants: [{ model: "item", actions: ["read"] }] }],
};

describe.each([...exampleBlueprints, ["one of each kind", shop]])("%s", (_, blueprint) => {
  it("has every text reached, and nothing else changed, when all that is listed is translated", () => {
    const before = planned(blueprint);
    const listed = textsOf(before);
    const after = edited(before, Object.fromEntries(listed.map(({ id }) => [id, { cy: id }])));

    const [old, now]: any[][] = [[], []];
    expect(strip(toBlueprint(after), now)).toEqual(strip(toBlueprint(before), old));
    expect(now.length).toBeGreaterThanOrEqual(old.length);
    expect(now.filter((text) => !text.cy)).toEqual([]);
    expect(textsOf(after)).toEqual(
      listed.map((text) => ({ ...text, words: { ...text.words, cy: text.id } })),
    );
  });
});

describe("a shop", () => {
  const catalog = planned(shop);
  const texts = textsOf(catalog);
  const idsOf = (filter: object) =>
    filterTexts(texts, { model: "", search: "", ...filter }, "en").map(({ id }) => id);

  it("lists what a subtype overrides, and not what it merely inherits", () => {
    const kinds = texts.filter(({ model }) => model === "book").map(({ kind }) => kind);
    expect(kinds).toEqual(["model", "plural", "override", "help"]);
  });

  it("has one text for a group, which lacks a language until all its models have it", () => {
    expect(texts.filter(({ kind }) => kind === "group")).toMatchObject([{ words: { en: "Stock" } }]);
    expect(texts[0]?.words.de).toBeUndefined();
    const after = edited(catalog, { "group:Stock": { de: "Bestand" } });
    expect(["item", "book"].map((key) => after.model(key).group)).toEqual(
      Array(2).fill({ en: "Stock", de: "Bestand" }),
    );
  });

  it("counts a key as the site's language, and a regional form as its language", () => {
    expect(idsOf({ missingIn: ["en"] })).toEqual(
      ["item", "book", "user"].map((key) => `models.${key}.plural`),
    );
    expect(["pt", "de"].map((tag) => countMissing(texts, tag, "en"))).toEqual([
      texts.length - 1,
      texts.length,
    ]);
  });

  it("is searched in any language, whatever the case and the accents", () => {
    expect(idsOf({ search: "ETUI" })).toEqual(["models.item.fields.size.options.1.5 l.label"]);
    expect(idsOf({ search: "nome", model: "item" })).toEqual(["models.item.fields.name.label"]);
    expect(idsOf({ search: "nome", model: "book" })).toEqual([]);
  });

  it("drops a translation that is emptied, and keeps the order of the built-in fields", () => {
    const after = edited(catalog, {
      "models.item.fields.name.label": { "pt-BR": " " },
      "models.user.fields.name.label": { de: "Name" },
      "models.user.fields.desk.label": { de: "Tisch" },
    });
    expect(after.model("item").fields[0]?.label).toEqual({ en: "Name" });
    expect(after.model("user").fields.map(({ key }) => key)).toEqual(["name", "email", "desk"]);
  });

  it("follows a section that has moved, and does not bring back what was removed", () => {
    const sections = [{ fields: ["size"] }, { label: "Basics", fields: ["name"] }];
    const moved = planned(
      {
        models: [
          { key: "item", form: { sections } },
          { key: "book", remove: true },
        ],
      },
      catalog,
    );
    const section = texts.find(({ kind }) => kind === "section")!;
    const after = edited(moved, { [section.id]: { de: "Grundlagen" }, "models.book.label": { de: "Buch" } });
    expect(after.model("item").form?.sections?.map(({ label }) => label)).toEqual([
      undefined,
      { en: "Basics", de: "Grundlagen" },
    ]);
    expect(after.models.map(({ key }) => key)).not.toContain("book");
  });
});

it.each([
  ["hebr", "he", "rtl"],
  ["fa", "fa", "rtl"],
  ["ger", "de", "ltr"],
  ["pt-br", "pt-BR", "ltr"],
  ["az-Arab", "az-Arab", "rtl"],
])("finds %s as %s, written %s", (typed, tag, direction) => {
  expect([findLanguages(typed, "en")[0]?.tag, writingDirection(tag)]).toEqual([tag, direction]);
});

it.each(["not a language", "en-", "x"])("never offers a malformed tag for %s", (typed) => {
  expect(findLanguages(typed, "en").filter(({ tag }) => !/^[a-z]{2}$/.test(tag))).toEqual([]);
});

it("translates the messages of automations and actions, and leaves their other steps alone", () => {
  const steps = [
    { set: { name: "name & '!'" } },
    { notify: "_created_by", text: "{{name}}" },
    { mail: "name", subject: "About {{name}}", text: { en: "Hello", de: "Hallo" }, if: "name != null" },
  ];
  const item = { key: "item", fields: [name], actions: [{ key: "tell", steps }] };
  const catalog = planned({
    format: 1,
    models: [{ ...item, automations: [{ key: "tell", on: ["create"], steps }] }],
  });
  const kinds = textsOf(catalog).flatMap(({ keys, kind }) => (keys[0] === "tell" ? kind : []));
  expect(kinds).toEqual(["action", "subject", "message", "automation", "subject", "message"]);

  const after = edited(catalog, {
    "models.item.automations.tell.steps.2.subject": { pl: "O {{name}}" },
    "models.item.automations.tell.steps.2.text": { de: "" },
  });
  const model = toBlueprint(after).models.find(({ key }) => key === "item");
  expect(model?.actions?.[0]?.steps).toEqual(steps);
  expect(model?.automations?.[0]?.steps).toEqual([
    ...steps.slice(0, 2),
    { ...steps[2], subject: { en: "About {{name}}", pl: "O {{name}}" }, text: { en: "Hello" } },
  ]);
});
