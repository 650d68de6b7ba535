import type fc from "fast-check";
import { planned } from "../../../testing/blueprints";
import { fieldTypeNames, fieldTypes } from "../../fields";
import type { Catalog } from "../../models/catalog";
import { exportModel, toBlueprint } from "../export";
import { allKeyed, entryAt, type Found } from "../keys/walk";
import { planChange } from "../plan";
import { attemptUndo } from "../undo/plan";
import { withBuiltIns } from "./built-in";
import { addFormerKeys } from "./former-keys";

type Entry = Record<string, any>;

const empty = planned({});
const user = exportModel(empty, empty.model("user"));

/** A site's definitions and their log, with no database. */
export class PaperSite {
  readonly versions = [empty];

  get catalog(): Catalog {
    return this.versions.at(-1) ?? empty;
  }

  /** Gives the problems. With none, the change is made. */
  attempt(blueprint: unknown, exact = false): string[] {
    const whole = exact ? withBuiltIns(blueprint, user, this.catalog) : blueprint;
    const { after, steps, problems } = planChange(this.catalog, whole, "en", [], { exact });
    if (problems.length === 0 && steps.length > 0) this.versions.push(after);
    return problems.map(({ path, code }) => `${path}: ${code}`);
  }

  apply(blueprint: unknown, exact = false): this {
    const problems = this.attempt(blueprint, exact);
    if (problems.length > 0) throw new Error(problems.join("\n"));
    return this;
  }

  /** Undoes the change that is `back` changes before the latest, unless something is in the way. */
  undo(back = 0): this {
    const [was, became] = this.versions.slice(-2 - back);
    if (!was || !became) return this;
    const { after, steps, obstacles } = attemptUndo(this.catalog, [was.definitions, became.definitions]);
    if (obstacles.size === 0 && steps.length > 0) this.versions.push(after);
    return this;
  }

  export(): Entry {
    const blueprint = toBlueprint(this.catalog);
    addFormerKeys(blueprint, this.catalog);
    const models = blueprint.models.filter((model) => JSON.stringify(model) !== JSON.stringify(user));
    return JSON.parse(JSON.stringify({ ...blueprint, models }));
  }
}

/** The label or message that a definition was made with. No change touches it, so it tells which one this is. */
export const markOf = (item: Entry): string => item.label ?? item.message;

/**
 * Where the values of the first of these versions are in the last. Both are given as `model.field` or
 * `model.field.option`, by the keys of their time.
 */
export function originsOfValues(versions: Catalog[]): Map<string, string> {
  const placesIn = (catalog?: Catalog): [string, string][] =>
    (catalog?.models ?? []).flatMap((model) =>
      model.fields
        .filter(({ type }) => type !== "computed")
        .flatMap(({ id, key, settings }) => {
          const [place, name] = [`${model.id} ${id} `, `${model.key}.${key}`];
          const options = (settings.options ?? []).map((one) => [place + one.slot, `${name}.${one.key}`]);
          return [[place, name], ...options] as [string, string][];
        }),
    );
  const origins = new Map(placesIn(versions[0]));
  for (const catalog of versions.slice(1)) {
    const earlier = new Map(origins);
    for (const { model, from, to, options } of catalog.definitions.merges ?? []) {
      for (const place of origins.keys()) if (place.startsWith(`${model} ${to} `)) origins.delete(place);
      for (const [old, now] of [["", ""], ...Object.entries(options)]) {
        const origin = earlier.get(`${model} ${from} ${old}`);
        if (origin) origins.set(`${model} ${to} ${now}`, origin);
      }
    }
    // What a model no longer has is gone, even if an undo may find it again.
    const places = new Map(placesIn(catalog));
    for (const place of origins.keys()) if (!places.has(place)) origins.delete(place);
  }
  return new Map(
    placesIn(versions.at(-1)).flatMap(([place, name]) => {
      const origin = origins.get(place);
      return origin ? [[name, origin]] : [];
    }),
  );
}

/** A blueprint with these entries in the list that a path leads to. */
function inList([list = "", key, ...rest]: string[], ...entries: Entry[]): Entry {
  return { [list]: key === undefined ? entries : [{ key, ...inList(rest, ...entries) }] };
}

// Few keys, so that they are swapped and used again all the time.
const KEYS = ["a", "b", "c", "d", "e"];

const PLAIN_TYPES = fieldTypeNames().filter(
  (type) => !Object.values(fieldTypes[type].settings).some(({ required }) => required),
);

/** Makes up changes of every kind. Some are refused, as a person's would be. */
export class RandomChanges {
  private marks = 100;

  constructor(private readonly random: fc.Random) {}

  pick<Item>(items: Item[]): Item {
    return items[this.random.nextInt(0, Math.max(items.length - 1, 0))] as Item;
  }

  private marked(key = this.pick(KEYS)): Entry {
    return { key, label: String((this.marks += 1)) };
  }

  start(): Entry {
    const fields = (): Entry[] => [
      ...["a", "b"].map((key) => ({ ...this.marked(key), type: "text" })),
      { ...this.marked("c"), type: "choice", options: ["a", "b", "c"].map((key) => this.marked(key)) },
      { ...this.marked("d"), type: this.pick(["reference", "references"]), to: "user" },
    ];
    return { models: ["a", "b", "c"].map((key) => ({ ...this.marked(key), fields: fields() })) };
  }

  private addition(catalog: Catalog): Entry {
    const models = catalog.models.filter(({ builtIn }) => !builtIn);
    if (models.length === 0) return this.start();
    const [model, other] = [this.pick(models), this.pick(models)];
    const field = this.pick(model.fields);
    const [name = "a", option] = [field?.key, this.pick(field?.settings.options ?? [])?.key];
    const when = option ? `${name} = "${option}"` : `${name} = null`;
    const steps = [{ set: { [name]: "null" }, if: when }];
    const { label: message, key } = this.marked();
    const inModel = (list: string, entry: Entry): [string[], Entry] => [["models", model.key, list], entry];
    const [path, entry] = this.pick<[string[], Entry]>([
      [["models"], { ...this.marked(), extends: this.pick([undefined, other.key]) }],
      [
        ["roles"],
        { ...this.marked(), grants: [{ model: model.key, actions: ["read"], where: when, hide: [name] }] },
      ],
      [["models", "user", "fields"], { ...this.marked(), type: "text" }],
      [["models", model.key, "fields", name, "options"], this.marked()],
      ...["text", "text", this.pick(PLAIN_TYPES), this.pick(PLAIN_TYPES)].map((type) =>
        inModel("fields", { ...this.marked(), type }),
      ),
      inModel("fields", { ...this.marked(), type: "references", to: other.key }),
      inModel("fields", { ...this.marked(), type: "reference", to: [model.key, other.key] }),
      inModel("rules", { key, message, type: "check", formula: `${when} or true` }),
      inModel("fields", { ...this.marked(), type: "choice", options: [this.marked("a"), this.marked("b")] }),
      inModel("fields", { ...this.marked(), type: "computed", formula: when }),
      inModel("fields", { ...this.marked(), type: "reference", to: other.key, reverse: `of_${key}` }),
      inModel("fields", { ...this.marked(), type: "reference", to: model.key, tree: true }),
      inModel("views", { ...this.marked(), layout: { type: "table", groupBy: name }, chart: { by: name } }),
      [
        ["roles"],
        { ...this.marked(), home: model.views?.map((view) => ({ model: model.key, view: view.key })) },
      ],
      inModel("rules", { key, message, type: "unique", fields: [name] }),
      inModel("views", { ...this.marked(), filter: when, columns: [name], sort: `-${name}` }),
      inModel("actions", { ...this.marked(), when, ask: [{ ...this.marked(), type: "text" }], steps }),
      inModel("automations", {
        ...this.marked(),
        on: ["delete"],
        when,
        steps: [{ notify: "$user", text: `{${name}}` }],
      }),
      inModel("documents", { ...this.marked(), blocks: [{ values: [name] }] }),
    ]);
    return entryAt(toBlueprint(catalog), [...path, entry.key]) ? {} : inList(path, entry);
  }

  private settings(catalog: Catalog, { path, item }: Found): Entry {
    const maybe = (value: unknown): unknown => this.pick([value, value, null]);
    const text = maybe(this.pick(["Plain", { en: "Hello" }, { de: "Hallo", en: null }]));
    if (path.at(-2) === "fields") {
      const option = this.pick((item as Entry).settings.options ?? []) as Entry | undefined;
      const types = option
        ? ["choice", "multiChoice"]
        : (item as Entry).settings.to
          ? ["reference", "references"]
          : ["text", "integer", "longText"];
      return this.pick([
        { help: text },
        { type: this.pick(types) },
        { type: this.pick(types) },
        { type: this.pick(PLAIN_TYPES) },
        { type: "choice", options: [this.marked()] },
        { type: "computed", formula: "1" },
        { [this.pick(["required", "unique", "readOnly"])]: maybe(true) },
        { [this.pick(["visibleWhen", "requiredWhen", "readOnlyWhen"])]: maybe("1 = 2") },
        { maxLength: maybe(40) },
        { default: maybe(option?.key) },
      ]);
    }
    if (path.length > 2 || path[0] !== "models") return { color: maybe("red") };
    const name = this.pick(catalog.model(item.key).fields)?.key;
    return this.pick([
      { [this.pick(["group", "plural", "help"])]: text },
      { [this.pick(["abstract", "singleton", "drafts", "navigation"])]: this.pick([true, false, null]) },
      { icon: maybe("truck"), color: maybe("teal") },
      { fields: [{ key: name, help: text }] },
      { title: maybe(name) },
      { list: maybe({ columns: [name], sort: name }) },
      { form: maybe({ sections: [{ label: text, fields: [name] }] }) },
      { lock: maybe({ when: "false", except: [name] }) },
    ]);
  }

  /** Gives a model a parent, which may be new and have some of its fields, or takes its parent away. */
  private reparenting(catalog: Catalog): Entry {
    const { models } = toBlueprint(catalog);
    const own = models.filter(({ key }) => key !== "user");
    const [model, other] = [this.pick(own), this.pick(own)];
    if (!model) return this.start();
    const shared = model.fields.filter(() => this.pick([true, true, false]));
    const parent = {
      ...this.marked(KEYS.find((key) => !models.some((one) => one.key === key))),
      fields: shared.map(({ key, type, options, to }) => ({ ...this.marked(key), type, options, to })),
    };
    return this.pick([
      { models: [{ key: model.key, extends: other.key }] },
      { models: [{ key: model.key, extends: other.key }] },
      { models: [{ key: model.key, extends: null }] },
      own.length < KEYS.length ? { models: [parent, { key: model.key, extends: parent.key }] } : {},
    ]);
  }

  /** A blueprint, or how many changes back to undo one. */
  next(catalog: Catalog): Entry | number {
    const all = [...allKeyed(catalog.definitions).values()].filter(
      ({ id }) => Number(id) > 3 || id.includes(":"),
    );
    const found = this.pick(all);
    if (!found) return this.start();
    const [{ key }, list] = [found.item, found.path.slice(0, -1)];
    const siblings = all.filter((other) => other.list === found.list).map(({ item }) => item.key);
    const [sibling, free] = [
      this.pick(siblings),
      this.pick(KEYS.filter((one) => !siblings.includes(one))) ?? key,
    ];
    const rename = (): Entry => inList(list, { key: free, renamedFrom: key });
    const add = (): Entry => this.addition(catalog);
    return this.pick<() => Entry | number>([
      ...[add, add, add, add, rename, rename, rename],
      () => inList(list, { key: sibling, renamedFrom: key }, { key, renamedFrom: sibling }),
      () => inList(list, { key: sibling, remove: true }, { key: sibling, renamedFrom: key }),
      () => inList(list, { key, remove: true }),
      () => inList(list, ...siblings.toReversed().map((one) => ({ key: one }))),
      () => inList(list, { key, ...this.settings(catalog, found) }),
      () => inList(list, { key, ...this.settings(catalog, found) }),
      ...Array(3).fill(() => this.reparenting(catalog)),
      ...Array(2).fill(() => this.random.nextInt(0, 3)),
      () => this.random.nextInt(0, 12),
    ])();
  }
}
