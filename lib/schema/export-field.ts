import { fieldTypes } from "../fields";
import { writeFormula } from "../formula/saved";
import type { Catalog } from "../models/catalog";
import type { Field } from "../models/definitions";
import { type FieldBlueprint, type ModelBlueprint, withoutUndefined } from "./blueprint";

export function exportField(catalog: Catalog, field: Field): FieldBlueprint {
  const { key, type, label, help, required, unique, readOnly, settings, columns } = field;
  const written = Object.entries(fieldTypes[type].settings).map(([name, { kind }]) => {
    const modelKey = (id: number): string | undefined => catalog.findModel(id)?.key;
    const fieldKey = (id: number | string): string | undefined => catalog.findField(Number(id))?.field.key;
    const ids = settings[name] as number | number[] | undefined;
    const keyOf =
      kind === "model" || kind === "models"
        ? modelKey
        : kind === "field" || kind === "targetFields"
          ? fieldKey
          : undefined;
    if (keyOf) return [name, Array.isArray(ids) ? ids.map(keyOf) : ids && keyOf(ids)];
    if (kind === "writes") {
      return [
        name,
        field.writes &&
          Object.fromEntries(
            Object.entries(field.writes).map(([id, formula]) => [
              fieldKey(id),
              writeFormula(formula, catalog),
            ]),
          ),
      ];
    }
    if (kind !== "options") return [name, settings[name]];
    return [
      name,
      settings.options?.map((option) =>
        withoutUndefined({ key: option.key, label: option.label, color: option.color }),
      ),
    ];
  });
  const formulas = Object.entries(field.formulas).map(([role, formula]) => [
    role,
    writeFormula(formula, catalog),
  ]);
  return withoutUndefined({
    ...{
      key,
      type,
      customType: field.customType,
      column: columns?.length === 1 ? columns[0] : columns,
      label,
      help,
      required,
      unique,
      readOnly,
    },
    ...Object.fromEntries(written),
    default: field.default,
    ...Object.fromEntries(formulas.toSorted()),
  });
}

/** People write a custom type as `type: "iban"`. The designer needs its base, and so gets both from `exportField`. */
export function nameCustomTypes({ fields = [], actions = [] }: ModelBlueprint): void {
  for (const field of [...fields, ...actions.flatMap(({ ask = [] }) => ask)]) {
    if (field.customType) Object.assign(field, { type: field.customType });
    delete field.customType;
  }
}
