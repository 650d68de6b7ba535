import { joined, quoted, type Sql, sql } from "../../db/sql";
import { Formulas } from "../../formula/formulas";
import { systemField } from "../../formula/check/system-fields";
import { named } from "../../i18n/text";
import type { OwnedField } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import { aboutRecords, type Problem, type ProblemCode } from "../../problems";
import type { Context } from "../../query/context";
import { sampleRecords } from "../../query/sample";
import type { Where } from "../../query/select";
import { store } from "../../store";
import { pathOf } from "../blueprint";
import { ancestorsOnlyIn } from "../subtypes/families";

/** Finds the records that would become invalid when a model gains or loses a parent. */

export async function checkFamilies(
  before: Context,
  after: Context,
  { mayDetach }: { mayDetach: boolean },
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const old of before.catalog.models) {
    const model = after.catalog.findModel(old.id);
    const refuse = async (property: string, code: ProblemCode, where: Where, most = 0): Promise<void> => {
      const sample = await sampleRecords(before, old, where);
      const params = { model: named(old), ...aboutRecords(sample) };
      if (sample.count > most) {
        problems.push({
          path: pathOf(model ?? old, undefined, property),
          code,
          params,
          records: sample.records,
        });
      }
    };
    const all = (): Sql => sql`true`;
    const isParentKept = after.catalog.findModel(before.catalog.lineage(old).at(-1)?.id) !== undefined;
    if (!model && isParentKept) await refuse("", "subtype_has_records", all);
    // Its records would lose what they inherit. An undo or an exact apply says so in its plan, and can be undone.
    const leavesParent =
      model?.extends !== old.extends && ancestorsOnlyIn(before.catalog, after.catalog, old.id).length > 0;
    if (leavesParent && !mayDetach) await refuse("extends", "subtype_has_records", all);
    if (model?.abstract && !old.abstract) {
      await refuse(
        "abstract",
        "subtype_has_records",
        ({ source }) => sql`${store.stamp("_subtype", source.alias)} = ${old.id}`,
      );
    }
    if (model && old.drafts && !model.drafts) {
      await refuse(
        "drafts",
        "model_has_drafts",
        ({ source: { alias } }) =>
          sql`${store.stamp("_draft", alias)} AND ${store.stamp("_subtype", alias)} = ${old.id}`,
      );
    }
    if (model?.singleton && !old.singleton) await refuse("singleton", "singleton_has_records", all, 1);
  }
  return problems;
}

/** The models that a reference could point to before, and cannot after. */
export function lostTargets(before: Context, after: Context, old: Field, field: Field): Model[] {
  const possible = before.catalog.targetsOf(old).flatMap((target) => before.catalog.family(target));
  return possible.filter(({ id }) => {
    const kept = after.catalog.findModel(id);
    return !kept || !after.catalog.canPointTo(field, kept);
  });
}

export function pointsTo({ catalog }: Context, { model, field }: OwnedField, targets: Model[]): Where {
  const formulas = Formulas.of(catalog);
  const value = formulas.value(model, field);
  return (select) =>
    sql`${select.value(systemField(formulas, value, "_model") ?? value)} IN (${joined(targets.map(({ key }) => quoted(key)))})`;
}
