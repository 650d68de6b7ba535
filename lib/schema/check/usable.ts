import { type Labelled, labelOf, named, translationsOf } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { asIn, type Field, isWritableType, type Model, ownFields } from "../../models/definitions";
import type { Problem } from "../../problems";
import { stepsOf } from "../../workflows/actions/checked";
import { checkedAutomation } from "../../workflows/automations/checked";
import { pathOf } from "../blueprint";
import type { Draft } from "../draft";
import { codeOutline } from "../../site-code";

/** Refuses definitions that are valid but unusable, such as two fields with one label. */

/** Keyed by ids, so that a fault is recognised after a rename. */
type Faults = Map<string, Problem>;

/** Every way in which some reader sees a label, as `language label`. */
function spellings(item: Labelled, languages: string[], siteLanguage: string): string[] {
  return languages.map((tag) => {
    const label = labelOf(item, { tag, language: "en", fallbacks: [tag, siteLanguage], timeZone: "UTC" });
    return `${tag} ${label.normalize().trim()}`;
  });
}

/** The items that are labelled like an earlier one, each with that one and the label. */
function sameLabels<Item extends Labelled>(
  items: Item[],
  siteLanguage: string,
  fold: (label: string) => string = String,
): { earlier: Item; item: Item; label: string }[] {
  const translated = items.flatMap(({ label }) => Object.keys(translationsOf(label, siteLanguage)));
  const languages = [...new Set([siteLanguage, ...translated])];
  const holders = new Map<string, Item[]>();
  return items.flatMap((item) =>
    spellings(item, languages, siteLanguage).flatMap((spelling) => {
      const others = holders.get(fold(spelling)) ?? [];
      holders.set(fold(spelling), [...others, item]);
      return others.map((earlier) => ({ earlier, item, label: spelling.replace(/^\S+ /, "") }));
    }),
  );
}

function cannotBeFilled(field: Field): boolean {
  const { defaultFormula, updateFormula } = field.formulas;
  const hasValue = field.default !== undefined || defaultFormula || updateFormula || field.settings.from;
  const isOwn = isWritableType(field) && !field.columns && !field.accountColumn;
  return Boolean(field.required && field.readOnly && isOwn && !hasValue);
}

function faultsIn(catalog: Catalog, before: Catalog, siteLanguage: string): Faults {
  const faults: Faults = new Map();
  const stepLists = [
    ...catalog.allActions.map((owned) => stepsOf(catalog, owned)),
    ...catalog.allAutomations.map((owned) => checkedAutomation(catalog, owned)),
  ];
  const filledBySteps = new Set(
    stepLists.flatMap(({ footprint }) => [...footprint.filled].map(({ id }) => id)),
  );
  // A hook may fill any field.
  const hooked = codeOutline().hooks.flatMap(({ model, hook }) => (hook === "beforeSave" ? model : []));
  const note = (ids: unknown[], problem: Problem): void => {
    const identity = `${problem.code} ${ids.toSorted()}`;
    if (!faults.has(identity)) faults.set(identity, problem);
  };
  for (const model of catalog.models) {
    const fields = model.fields.map((field) => asIn(model, field));
    const placeOf = (field: Field): Model => (model.overrides?.[field.id] ? model : catalog.ownerOf(field));
    const isHooked = catalog.lineage(model).some(({ key }) => hooked.includes(key));
    for (const field of model.abstract || isHooked ? [] : fields.filter(cannotBeFilled)) {
      if (filledBySteps.has(field.id)) continue;
      const path = pathOf(placeOf(field), field, "readOnly");
      note([placeOf(field).id, field.id], { path, code: "never_filled", params: { field: named(field) } });
    }
    for (const { earlier, item, label } of sameLabels(fields, siteLanguage, (text) => text.toLowerCase())) {
      // A column must be adopted under whatever name another program gave it.
      if ([earlier, item].some(({ id, columns }) => columns && !before.findField(id))) continue;
      const old = before.findField(item.id)?.field;
      const isUnchanged =
        old && spellings(old, [siteLanguage], siteLanguage)[0] === `${siteLanguage} ${label}`;
      const blamed = isUnchanged ? earlier : item;
      const path = pathOf(placeOf(blamed), blamed, "label");
      note([earlier.id, item.id], { path, code: "label_taken", params: { label, model: named(model) } });
    }
    for (const field of ownFields(model).filter(({ columns }) => !columns)) {
      for (const { earlier, item, label } of sameLabels(field.settings.options ?? [], siteLanguage)) {
        // Codes such as `a` and `A` differ, though their keys made readable do not.
        if (!earlier.label && !item.label) continue;
        const problem = { code: "option_label_taken", params: { label, field: named(field) } } as const;
        note([field.id, earlier.slot, item.slot], { path: pathOf(model, field, "options"), ...problem });
      }
    }
  }
  return faults;
}

/** Reports only new faults. One that the site already has does not block the change. */
export function checkUsable(draft: Draft, after: Catalog): void {
  const { before, siteLanguage } = draft;
  const faults = faultsIn(after, before, siteLanguage);
  const old = faults.size > 0 ? faultsIn(before, before, siteLanguage) : faults;
  for (const [identity, problem] of faults) if (!old.has(identity)) draft.problems.push(problem);
}
