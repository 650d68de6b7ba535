import type fc from "fast-check";
import { planned } from "../../../testing/blueprints";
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
    addFormerKeys(blueprint, this.catalog.definitions);
    const models = blueprint.models.filter((model) => JSON.stringify(model) !== JSON.stringify(user));
    return JSON.parse(JSON.stringify({ ...blueprint, models }));
  }
}

/** The label or message that a definition was made with. No change touches it, so it tells which one this is. */
export const markOf = (item: Entry): string => item.label ?? item.message;

/** A blueprint with these entries in the list that a path leads to. */
function inList([list = "", key, ...rest]: string[], ...entries: Entry[]): Entry {
  return { [list]: key === undefined ? entries : [{ key, ...inList(rest, ...entries) }] };
}

// Few keys, so that they are swapped and used again all the time.
const KEYS = ["a", "b", "c", "d", "e"];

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
    ];
    return { models: ["a", "b"].map((key) => ({ ...this.marked(key), fields: fields() })) };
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
      ...["text", "text", "integer", "longText"].map((type) => inModel("fields", { ...this.marked(), type })),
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
      const types = option ? ["choice", "multiChoice"] : ["text", "integer", "longText"];
      return this.pick([
        { help: text },
        { type: this.pick(types) },
        { maxLength: maybe(40) },
        { default: maybe(option?.key) },
      ]);
    }
    if (path.length > 2 || path[0] !== "models") return { color: maybe("red") };
    const name = this.pick(catalog.model(item.key).fields)?.key;
    return this.pick([
      { group: text },
      { title: maybe(name) },
      { list: maybe({ columns: [name], sort: name }) },
      { form: maybe({ sections: [{ label: text, fields: [name] }] }) },
      { lock: maybe({ when: "false", except: [name] }) },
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
      () => this.random.nextInt(0, 3),
    ])();
  }
}
