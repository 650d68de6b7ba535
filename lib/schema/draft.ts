import { canonicalTag } from "../i18n/locale";
import type { Text } from "../i18n/text";
import { Catalog } from "../models/catalog";
import type { Definitions } from "../models/definitions";
import type { FieldMove } from "../models/field-moves";
import type { KeyHistory } from "../models/keys/history";
import type { Table } from "../models/tables";
import type { MessageParams, Problem, ProblemCode } from "../problems";
import { historyIn } from "./keys/trace";
import { allKeyed, type Keyed } from "./keys/walk";

export type GivenText = string | Record<string, string | null> | null;

/** A copy of the definitions while a blueprint is being merged into it. */
export class Draft {
  readonly definitions: Definitions;
  readonly problems: Problem[] = [];
  /** The histories of keys that the blueprint gives, for the items that it gives them to. */
  statedHistories = new Map<Keyed, KeyHistory>();
  /** The blueprint's `movedFields`, by the model's id. */
  readonly givenMoves = new Map<number, FieldMove<string>[]>();
  /** What the site is to know of each model's moves, where the blueprint or an undo has a say in that. */
  statedMoves = new Map<number, FieldMove[]>();
  /** By `formerKeys`, it passes a key from one item to another. So text that is unchanged may now mean something else. */
  usesNewKeys = false;
  private readonly histories: Map<Keyed, KeyHistory>;
  private readonly deferred: ((catalog: Catalog) => void)[] = [];

  constructor(
    readonly before: Catalog,
    readonly siteLanguage: string,
    /** Tables as the catalogue has them now, for those that the blueprint adopts. */
    readonly tables: Table[] = [],
    /** What the blueprint leaves out is removed or cleared. */
    readonly isExact = false,
  ) {
    this.definitions = structuredClone(before.definitions);
    delete this.definitions.merges;
    const items = [...allKeyed(this.definitions).values()];
    this.histories = new Map(items.map((found) => [found.item, historyIn(before.definitions, found)]));
  }

  /** The keys that an item had before this change. */
  historyOf(item: Keyed): KeyHistory {
    return this.histories.get(item) ?? { key: item.key };
  }

  nextId(): number {
    return (this.definitions.lastId += 1);
  }

  report(path: string, code: ProblemCode, params?: MessageParams): void {
    this.problems.push({ path, code, params });
  }

  /** For problems whose paths start at one part of the blueprint. */
  reportUnder(path: string, problems: Problem[]): void {
    this.problems.push(...problems.map((problem) => ({ ...problem, path: `${path}.${problem.path}` })));
  }

  /** For looking up a key, which must wait until every model and field has its new one. */
  later(resolve: (catalog: Catalog) => void): void {
    this.deferred.push(resolve);
  }

  /** Runs the callbacks given to `later`. Those that they add run in another round, with a fresh catalog. */
  finish(): Catalog {
    for (;;) {
      const catalog = new Catalog(this.definitions, this.before.version + 1, this.before.timeZone);
      if (this.deferred.length === 0) return catalog;
      for (const resolve of this.deferred.splice(0)) resolve(catalog);
    }
  }

  mergeTexts<Name extends string>(
    item: { [Key in Name]?: Text },
    given: { [Key in Name]?: GivenText },
    names: Name[],
  ): void {
    for (const name of names) {
      const change: GivenText | undefined = given[name];
      if (change !== undefined) assign(item, name, mergedText(item[name], change, this.siteLanguage));
    }
  }
}

/** Translations merge by language. A plain string that gains some counts as the site's language. */
export function mergedText(text: Text | undefined, change: GivenText, siteLanguage: string): Text | null {
  if (change === null || typeof change === "string") return change?.trim() ? change : null;
  const changes = Object.entries(change).map(([tag, words]) => [canonicalTag(tag), words]);
  const merged = {
    ...(typeof text === "string" ? { [siteLanguage]: text } : text),
    ...Object.fromEntries(changes),
  };
  const kept = Object.entries<string>(merged).filter(([, words]) => words?.trim());
  return kept.length > 0 ? Object.fromEntries(kept) : null;
}

/** Sets a property as a blueprint asks: undefined leaves it, and null clears it. */
export function assign(item: object, name: string, value: unknown): void {
  if (value === null) Reflect.deleteProperty(item, name);
  else if (value !== undefined) Reflect.set(item, name, value);
}

/** A flag that is off is simply absent. */
export function assignFlag(item: object, name: string, value: unknown): void {
  assign(item, name, value === false ? null : value);
}
