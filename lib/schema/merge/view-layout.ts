import { isComputed } from "../../fields/traits";
import type { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import type { Field, Model } from "../../models/definitions";
import {
  buildLayout,
  type Layout,
  LAYOUT_SETTINGS,
  type LayoutSetting,
  layoutTypes,
  mapLayout,
  NEEDS,
  settingOf,
} from "../../models/layouts";
import { unknownName } from "../../models/nearest";
import { type FieldOrSubtype, SUBTYPE } from "../../models/views";
import type { Problem } from "../../problems";
import { expects, oneOf, readProperties } from "./properties";

/** Reads and checks the layout of a view. The problems' paths start at the view. */

type SavedLayout = Layout<FieldOrSubtype>;

const TYPE = oneOf(layoutTypes);

export function readViewLayout(
  { type: givenType, ...input }: Record<string, unknown>,
  fields: Field[],
  problems: Problem[],
): SavedLayout | undefined {
  const type = layoutTypes.find((known) => known === givenType);
  if (!type) {
    problems.push({ path: "layout.type", code: TYPE.code, params: { name: "type", ...TYPE.params } });
    return undefined;
  }
  const properties = Object.fromEntries(LAYOUT_SETTINGS[type].map(({ name }) => [name, expects.string]));
  const given = readProperties(input, properties, "layout", problems);
  return buildLayout<FieldOrSubtype>(type, ({ name, needs, isOptional }) => {
    const [key, path] = [given[name], `layout.${name}`];
    if (key === SUBTYPE) return key;
    const field = fields.find((candidate) => candidate.key === key);
    if (key && !field) {
      const keys = fields.map((other) => other.key);
      problems.push({ path, code: "unknown_field", params: unknownName(key, keys) });
    } else if (!key && !isOptional && !problems.some((problem) => problem.path === path)) {
      problems.push({ path, code: "layout_needs_field", params: { name, needs } });
    }
    return field?.id;
  });
}

function fits(
  formulas: Formulas,
  model: Model,
  field: Field | typeof SUBTYPE,
  { needs }: LayoutSetting,
): boolean {
  if (field === SUBTYPE) return NEEDS[needs]({ type: "choice", isComputed: false, pointsToOwnModel: false });
  const { catalog } = formulas;
  const typed = formulas.asTyped(field);
  return NEEDS[needs]({
    type: typed.type,
    isComputed: isComputed(field.type),
    pointsToOwnModel: catalog
      .targetsOf(typed)
      .some((target) => catalog.isA(target, model) || catalog.isA(model, target)),
  });
}

/** Whether its fields are of types that it can draw. One that no longer exists is passed over. */
export function checkViewLayout(formulas: Formulas, model: Model, layout: SavedLayout): Problem[] {
  return LAYOUT_SETTINGS[layout.type].flatMap((setting) => {
    const id = settingOf(layout, setting.name);
    const field = id === SUBTYPE ? id : formulas.catalog.findField(id)?.field;
    if (!field || fits(formulas, model, field, setting)) return [];
    const params = { field: field === SUBTYPE ? field : named(field), needs: setting.needs };
    return { path: `layout.${setting.name}`, code: "layout_field_unfit", params };
  });
}

/** The layout without the settings whose fields are not among `fields`, or no longer fit. */
export function usableLayout(
  formulas: Formulas,
  model: Model,
  layout: SavedLayout,
  fields: Field[],
): SavedLayout | undefined {
  return mapLayout(layout, (id, setting) => {
    const field = id === SUBTYPE ? id : fields.find((candidate) => candidate.id === id);
    return field && fits(formulas, model, field, setting) ? id : undefined;
  });
}
