import { type Text, translationsOf } from "../../i18n/text";
import { isPlainObject, sameJson } from "../../json";
import type { Definitions, Field, Model } from "../../models/definitions";
import { allKinds, siteKinds } from "../kinds";

/** Reverts one change of the definitions and keeps the later ones, as `git revert` does. */

/** Something that the change set, and that has since been set to something else. */
export interface Clash {
  /** By ids, so that it is the same in every version. */
  place: string;
  value: unknown;
  isLayout: boolean;
}

/** A part of the definitions before the change, after it, and today. */
type States<Value> = [was: Value, became: Value, now: Value];

type Item = Record<string, unknown>;

const TEXTS = ["label", "plural", "help", "group"];
const LISTS = ["models", "fields", "options"];
const LAYOUTS = ["list", "form"];
const GROUPS = ["settings", "formulas", "writes", "overrides", "merged", "lock", "list", "form"];
const ALWAYS_PRESENT = ["models", "fields", "options", "settings", "formulas"];

const WITHOUT_STORAGE = { slot: 0, initial: undefined, target: undefined };

export function isText(name = ""): boolean {
  return TEXTS.includes(name) || allKinds().some(({ texts }) => texts?.includes(name));
}

/** Whether a blueprint can give one part of a property and leave the rest, as it can one language of a label. */
export function isMergedInParts(name: string): boolean {
  return isText(name) || GROUPS.includes(name);
}

export function isKeyedList(name = ""): boolean {
  return LISTS.includes(name) || allKinds().some(({ list }) => list === name);
}

export function isInLayout(place: string): boolean {
  const lists = allKinds().flatMap(({ list, isLayout }) => (isLayout ? list : []));
  return [...LAYOUTS, ...lists].some((name) => place.includes(`.${name}.`));
}

export const idOf = (item: Item): unknown => item.id ?? item.slot;
const each = <From, To>(states: States<From>, map: (state: From) => To): States<To> =>
  states.map(map) as States<To>;

class Merge {
  readonly clashes: Clash[] = [];

  constructor(private readonly siteLanguage: string) {}

  /** `name` is the property that holds the value, and is absent for an item of a list. */
  value(states: States<unknown>, place: string, name?: string): unknown {
    const [was, became, now] = states;
    if (sameJson(was, became)) return now;
    if (sameJson(now, became) || sameJson(now, was)) return was;
    if (name === undefined && states.every(isPlainObject) && !mixesTypes(states as States<Item>)) {
      return this.properties(states as States<Item>, place);
    }
    if (isText(name)) return this.text(states as States<Text | undefined>, place);
    if (name === "sections" && haveSameSections(states)) {
      return states[2].map((_, index) =>
        this.value(
          each(states, (sections) => sections[index]),
          `${place}.${index}`,
        ),
      );
    }
    if (name === "columns" && isInLayout(place)) {
      // Every new field is added at the end of these, which is no rearrangement.
      const added = addedAtEnd(became, now) ?? addedAtEnd(was, now);
      if (added) return Array.isArray(was) ? [...new Set([...was, ...added])] : was;
    }
    const lists = each(states, (state) => state ?? []);
    const isList =
      isKeyedList(name) && lists.every((list) => Array.isArray(list) && list.every(isPlainObject));
    if (isList || GROUPS.includes(name ?? "") || /\.overrides\.\d+$/.test(place)) {
      const merged = isList
        ? this.items(lists as States<Item[]>, place)
        : this.properties(
            each(states, (state) => (state ?? {}) as Item),
            place,
          );
      return Object.keys(merged).length > 0 || ALWAYS_PRESENT.includes(name ?? "") ? merged : undefined;
    }
    this.clashes.push({ place, value: now, isLayout: isInLayout(place) });
    return now;
  }

  /** Language by language, so that a translation made since stays. */
  private text(states: States<Text | undefined>, place: string): Text | undefined {
    const merged = this.properties(
      each(states, (text) => translationsOf(text, this.siteLanguage)),
      place,
    );
    if (sameJson(merged, translationsOf(states[0], this.siteLanguage))) return states[0];
    return Object.keys(merged).length > 0 ? (merged as Text) : undefined;
  }

  private properties(states: States<Item>, place: string): Item {
    const names = new Set(states.toReversed().flatMap(Object.keys));
    const merged = [...names].map((name) => [
      name,
      this.value(
        each(states, (state) => state[name]),
        `${place}.${name}`,
        name,
      ),
    ]);
    return Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  }

  private items(states: States<Item[]>, place: string): Item[] {
    const [was, became, now] = each(states, (items) => items.map(idOf));
    const order = [...now];
    // An item that comes back follows the one that it followed.
    for (const [index, id] of was.entries()) {
      if (!order.includes(id)) order.splice(order.indexOf(was[index - 1]) + 1, 0, id);
    }
    const among = (ids: unknown[], others: unknown[]): unknown[] => ids.filter((id) => others.includes(id));
    const queue = sameJson(among(was, became), among(became, was)) ? undefined : [...was];
    return order
      .map((id) => (queue && was.includes(id) ? queue.shift() : id))
      .map((id) =>
        this.value(
          each(states, (items) => items.find((item) => idOf(item) === id)),
          `${place}.${id}`,
        ),
      )
      .filter(isPlainObject);
  }
}

/** What follows `start` in `list`, if it begins with that. */
function addedAtEnd(start: unknown, list: unknown): unknown[] | undefined {
  if (!Array.isArray(start) || !Array.isArray(list)) return undefined;
  return sameJson(start, list.slice(0, start.length)) ? list.slice(start.length) : undefined;
}

/** A form's sections have no ids, so they can be matched by position only if none was added, removed or moved. */
function haveSameSections(states: States<unknown>): states is States<Item[]> {
  const [was, became, now] = each(states, (sections) =>
    (sections as Item[] | undefined)?.map(({ fields }) => fields),
  );
  return was !== undefined && was.length === became?.length && sameJson(became, now);
}

/** A field's settings, default and formulas mean something only for its type, so across types they go as one. */
function mixesTypes(states: States<Item>): boolean {
  const [was, became, now] = each(states, ({ type, settings, formulas, default: given }) => ({
    type,
    settings,
    formulas,
    given,
  }));
  const hasOneType = was.type === became.type && became.type === now.type;
  return !hasOneType && !sameJson(was, became) && !sameJson(now, became) && !sameJson(now, was);
}

/** Leaves out where each field stores its values. No blueprint sets that, and a conversion moves it. */
function asDeclared({ models }: Definitions): Model[] {
  return models.map((model) => ({
    ...model,
    customized: undefined,
    fields: model.fields.map((field) => ({ ...field, ...WITHOUT_STORAGE })),
  }));
}

/** Each conversion leaves the values that it lost in the previous slot, so conversions must be undone latest first. */
function isConvertedAgain([was, became, now]: States<Field>): boolean {
  const hasMovedTwice = new Set([was.slot, became.slot, now.slot]).size === 3;
  return hasMovedTwice && !sameJson([now.type, now.settings], [became.type, became.settings]);
}

export function revertDefinitions(
  states: States<Definitions>,
  siteLanguage: string,
): { reverted: Partial<Definitions>; clashes: Clash[] } {
  const merge = new Merge(siteLanguage);
  const models = structuredClone(merge.value(each(states, asDeclared), "models", "models")) as Model[];
  const fields = each(
    states,
    (state) => new Map(state.models.flatMap((model) => model.fields).map((field) => [field.id, field])),
  );
  for (const field of models.flatMap((model) => model.fields)) {
    const [was, became, now] = each(fields, (byId): Field | undefined => byId.get(field.id));
    if (was && became && now && isConvertedAgain([was, became, now])) {
      merge.clashes.push({ place: `slots.${field.id}`, value: now.slot, isLayout: false });
    }
    const isChanged = !sameJson(field, { ...now, ...WITHOUT_STORAGE });
    // A field that only had other values moved into it has a new slot, and nothing else to show for that.
    const wasOverwritten =
      now?.slot === became?.slot &&
      sameJson({ ...was, ...WITHOUT_STORAGE }, { ...became, ...WITHOUT_STORAGE });
    const goesBack = was && was.slot !== became?.slot && (isChanged || wasOverwritten);
    const { slot = 0, initial } = (!now || goesBack ? was : now) ?? {};
    Object.assign(field, { slot, initial });
  }
  const lists = siteKinds.map(({ list }) => {
    const items = each(states, (state) => Reflect.get(state, list));
    return [list, structuredClone(merge.value(items, list, list))];
  });
  return { reverted: { models, ...Object.fromEntries(lists) }, clashes: merge.clashes };
}
