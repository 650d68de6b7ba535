import { labelOf, pluralOf } from "@/lib/i18n/text";
import { asIn, isWritableType, type Model } from "@/lib/models/definitions";
import { ownedRelations } from "@/lib/models/ownership";
import { excepts } from "@/lib/models/record-locks";
import { useViewerLocale } from "../../locale";
import { useDesigner } from "../designer-context";

/** What a model's lock would stop from changing, and so may except: its typed fields and its owned children. */
export function useExceptions(model: Model): [key: string, label: string][] {
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const fields = catalog
    .familyFields(model)
    .filter(
      (field) =>
        (isWritableType(field) && !field.formulas.updateFormula) ||
        (model.lock && excepts(model.lock, { field: field.id })),
    );
  return [
    ...new Map([
      ...fields.map((field) => [field.key, labelOf(asIn(model, field), locale)] as const),
      ...ownedRelations(catalog, model).map(({ key, target }) => [key, pluralOf(target, locale)] as const),
    ]),
  ];
}
