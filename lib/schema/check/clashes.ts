import type { Locale } from "../../i18n/locale";
import { type Labelled, labelOf, type Text, translationsOf } from "../../i18n/text";
import { isPlainObject, sameJson } from "../../json";
import { Catalog } from "../../models/catalog";
import type { Definitions } from "../../models/definitions";
import { Refusal } from "../../problems";
import type { Plan } from "../plan";
import { idOf, isInLayout, isKeyedList, isText } from "../undo/three-way-merge";

/**
 * A blueprint names things by key, so it can mean something else once others have changed the definitions: "add Zip"
 * becomes "convert Zip". It is planned both for the version that its author saw and for today's, and must do the same.
 */

/** Every setting by its place, such as `models.4.fields.7.label.de`. */
type Settings = Map<string, unknown>;

// Bookkeeping, which no blueprint asks for.
const UNASKED = ["lastId", "totals", "keys", "merges", "moves", "slot", "salt", "customized", "initial"];

const ORDER = ".order";

/**
 * Leaves a blueprint's new fields (ids above `lastId`) out of a layout. They are appended to any columns, so they
 * never clash.
 */
function withoutNewFields(layout: unknown, lastId: number): unknown {
  if (Array.isArray(layout)) {
    return layout
      .filter((id) => typeof id !== "number" || id <= lastId)
      .map((part) => withoutNewFields(part, lastId));
  }
  return isPlainObject(layout) ? { ...layout, fields: withoutNewFields(layout.fields, lastId) } : layout;
}

function settingsOf(definitions: Definitions, siteLanguage: string, lastId: number): Settings {
  const settings: Settings = new Map();
  const visit = (value: unknown, place: string, name = ""): void => {
    if (value === undefined || UNASKED.includes(name)) return;
    const parts = isText(name) ? translationsOf(value as Text, siteLanguage) : value;
    if (Array.isArray(parts) && isKeyedList(name) && parts.every(isPlainObject)) {
      for (const item of parts) visit(item, `${place}.${idOf(item)}`);
      settings.set(place + ORDER, parts.map(idOf));
    } else if (Array.isArray(parts) && name === "grants") {
      for (const { model } of parts) {
        settings.set(
          `${place}.${model}`,
          parts.filter((grant) => grant.model === model),
        );
      }
    } else if ((name === "columns" || name === "inlines") && isInLayout(place)) {
      settings.set(place, withoutNewFields(parts, lastId));
    } else if (isPlainObject(parts) && name !== "default") {
      for (const [key, part] of Object.entries(parts)) visit(part, `${place}.${key}`, key);
    } else settings.set(place, parts);
  };
  for (const [name, value] of Object.entries(definitions)) visit(value, name, name);
  return settings;
}

/** The places at which a blueprint would do something else today than its author saw it do. */
function clashingPlaces(states: Settings[]): string[] {
  return [...new Set(states.flatMap((state) => [...state.keys()]))].filter((place) => {
    const values = states.map((state) => state.get(place));
    // An order is compared among the items that all four have.
    const [seen, meant, now, result] = place.endsWith(ORDER)
      ? values.map((ids = []) =>
          (ids as unknown[]).filter((id) => values.every((other = []) => (other as unknown[]).includes(id))),
        )
      : values;
    if (sameJson(seen, meant)) return !sameJson(now, result);
    return !sameJson(result, meant) || !(sameJson(now, seen) || sameJson(now, meant));
  });
}

/** The role, or the model and perhaps the field, that a place is in. */
function trailAt(catalog: Catalog, place: string): Labelled[] {
  const [list, id, part, partId] = place.split(".");
  const owner = (list === "roles" ? catalog.roles : catalog.models).find((item) => String(item.id) === id);
  const field = part === "fields" ? catalog.findField(Number(partId))?.field : undefined;
  return [owner ?? [], field ?? []].flat();
}

/** Refuses a blueprint that was written for the definitions `seen`, if a change since then gets in its way. */
export function refuseClashes(
  seen: Catalog,
  now: Catalog,
  plan: (before: Catalog) => Plan,
  siteLanguage: string,
): void {
  // So that what both plans add gets the same ids.
  const meant = plan(
    new Catalog({ ...seen.definitions, lastId: now.definitions.lastId }, seen.version, seen.timeZone),
  );
  if (meant.problems.length > 0) return;
  const result = plan(now);
  const catalogs = [seen, meant.after, now, result.after];
  const states = catalogs.map(({ definitions }) =>
    settingsOf(definitions, siteLanguage, now.definitions.lastId),
  );
  // What is removed leaves the layouts as they are today.
  const removes = meant.steps.some(({ action }) => action === "removeField" || action === "removeModel");
  const places = clashingPlaces(states).filter((place) => !(removes && isInLayout(place)));
  if (places.length === 0 && result.problems.length === 0) return;

  const trails = places.map((place) =>
    catalogs.map((catalog) => trailAt(catalog, place)).reduce((a, b) => (b.length > a.length ? b : a)),
  );
  const names = (locale: Locale): string => {
    const worded = trails.map((trail) => trail.map((item) => labelOf(item, locale)).join(" › "));
    return [...new Set(worded)].filter(Boolean).slice(0, 5).join(", ") || "_";
  };
  throw new Refusal(409, [{ path: "", code: "definitions_clash", params: { names } }]);
}
