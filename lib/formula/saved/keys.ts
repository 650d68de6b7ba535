import type { Labelled } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import type { Field, Model, SavedName } from "../../models/definitions";
import { type Expression, partsOf, type ValueType } from "../expression";
import type { Span } from "../syntax";

/**
 * A choice is its option's key, and `_model` is a model's. Both are text, so this works out which of a formula's texts
 * are such keys, and what a rename would do to the formula.
 */

/** A choice field stands for its options, and a model for itself and its subtypes. */
type KeyOwner = Field | Model;

export interface Key {
  text: string;
  name: SavedName;
}

export type WrittenText = Span & { text: string };

/** What a text or a list can turn out to be. */
export interface Outcomes {
  owners: KeyOwner[];
  /** Texts in this formula. */
  written: WrittenText[];
  /** Texts in the computed fields that it uses. */
  constants: string[];
  /** It can also be any other text. */
  isFree?: boolean;
  /** It has been through `text()`, which asks for keys rather than labels. */
  isPlain?: boolean;
}

const NOTHING: Outcomes = { owners: [], written: [], constants: [] };

const isTextual = ({ type: { kind } }: Expression): boolean => kind === "text" || kind === "list";

function anyOf(all: Outcomes[]): Outcomes {
  return {
    owners: [...new Set(all.flatMap(({ owners }) => owners))],
    written: all.flatMap(({ written }) => written),
    constants: all.flatMap(({ constants }) => constants),
    isFree: all.some(({ isFree }) => isFree),
    isPlain: all.some(({ isPlain }) => isPlain),
  };
}

const outcomesOfEach = (values: Expression[]): Outcomes[] => values.filter(isTextual).map(outcomesOf);

export function outcomesOf(value: Expression): Outcomes {
  const { source } = value.type;
  if (value.node === "literal") {
    const { value: text, span } = value;
    return text ? { ...NOTHING, ...(span ? { written: [{ ...span, text }] } : { isFree: true }) } : NOTHING;
  }
  if (value.node === "apply" || value.node === "aggregate") {
    const use = value.node === "apply" ? value.fn.keys : value.keys;
    const picked = value.node === "aggregate" && use ? value.args.slice(-1) : value.args;
    if (use === "labels") return { ...NOTHING, isFree: true };
    const outcomes = anyOf(outcomesOfEach(picked));
    if (use === "spells") return { ...outcomes, isPlain: true };
    return use ? outcomes : { ...NOTHING, owners: outcomes.owners, isFree: true };
  }
  if (source?.settings.options) return { ...NOTHING, owners: [source] };
  if (value.node !== "inline") return { ...NOTHING, isFree: true };
  if (value.subtypeOf) return { ...NOTHING, owners: [value.subtypeOf] };
  const { written, constants, ...inner } = outcomesOf(value.body);
  return {
    ...inner,
    written: [],
    constants: [...constants, ...written.map(({ text }) => text)],
    isFree: inner.isFree || inner.owners.length === 0,
  };
}

export function itemsOf(catalog: Catalog, owner: KeyOwner): Labelled[] {
  return "fields" in owner ? catalog.family(owner) : (owner.settings.options ?? []);
}

export function keysOf(catalog: Catalog, owner: KeyOwner): Key[] {
  return "fields" in owner
    ? catalog.family(owner).map(({ id, key }) => ({ text: key, name: { model: id, asText: true } }))
    : (owner.settings.options ?? []).map(({ key, slot }) => ({
        text: key,
        name: { field: owner.id, option: slot },
      }));
}

export class KeyUses {
  /** The texts that are keys, by where they start. They follow a rename. */
  readonly named = new Map<number, Span & { name: SavedName }>();
  /** The texts that stand for a key, and are none of `keys`. */
  readonly unknown: (WrittenText & { keys: Key[] })[] = [];
  /** In each group, keys of different fields are matched with each other, so those that are equal must stay equal. */
  readonly matched: SavedName[][] = [];
  /** Keys whose spelling affects the result, so that a rename would change it. */
  readonly spelled: SavedName[] = [];

  /** `target` is the type of the field that the formula gives a value to. */
  constructor(
    private readonly catalog: Catalog,
    expression: Expression,
    target?: ValueType,
  ) {
    if (target?.source?.settings.options) {
      this.match([{ ...NOTHING, owners: [target.source] }, outcomesOf(expression)]);
    }
    for (const { part } of partsOf(expression)) {
      if (part.node !== "apply" && part.node !== "aggregate") continue;
      const use = part.node === "apply" ? part.fn.keys : part.keys;
      if (use === "matches") this.match(outcomesOfEach(part.args));
      else if (use && use !== "labels") this.name(outcomesOf(part));
      if (use === "ranks") this.spell(part.node === "apply" ? part.args : part.args.slice(0, 1));
      else if (!use && !isTextual(part)) this.spell(part.args);
    }
  }

  private keysIn({ owners }: Outcomes): Key[] {
    return owners.flatMap((owner) => keysOf(this.catalog, owner));
  }

  private name(outcomes: Outcomes): void {
    const keys = this.keysIn(outcomes);
    for (const { start, end, text } of outcomes.written) {
      const key = keys.find((candidate) => candidate.text === text);
      if (key && !this.named.has(start)) this.named.set(start, { start, end, name: key.name });
    }
  }

  private spell(values: Expression[]): void {
    this.spelled.push(...this.keysIn(anyOf(outcomesOfEach(values))).map(({ name }) => name));
  }

  /** The first is compared with each of the rest. */
  private match([first, ...rest]: Outcomes[]): void {
    if (!first || rest.length === 0) return;
    const all = anyOf([first, ...rest]);
    const names = this.keysIn(all).map(({ name }) => name);
    this.name(all);
    if (all.isFree) this.spelled.push(...names);
    else if (all.owners.length > 1) this.matched.push(names);
    this.findUnknown(first, anyOf(rest));
    this.findUnknown(anyOf(rest), first);
  }

  private findUnknown({ written, owners }: Outcomes, other: Outcomes): void {
    if (other.owners.length === 0 || other.isFree) return;
    const keys = this.keysIn({ ...other, owners: [...other.owners, ...owners] });
    const possible = [...other.constants, ...[...keys, ...other.written].map(({ text }) => text)];
    for (const one of written) if (!possible.includes(one.text)) this.unknown.push({ ...one, keys });
  }
}
