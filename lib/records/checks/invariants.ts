import { sql } from "../../db/sql";
import { dependenciesOf, type Read } from "../../formula/dependencies";
import { type Expression, inputsThrough } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import type { Catalog, OwnedField, OwnedRule } from "../../models/catalog";
import { type Field, type Model, rootId } from "../../models/definitions";
import type { Problem } from "../../problems";
import type { Where } from "../../query/select";
import { FieldConditions } from "./conditions";
import { bindsEditsOnly, brokenRule, failsCheck, ruleSpots } from "./rules";

/** A condition that must stay true of a record, and that a write to another record can break. */
export interface Invariant {
  model: Model;
  reads: Read[];
  /** Whether it is also checked on the model's new records, which the checks before the write do not cover. */
  coversNew?: boolean;
  /** It uses `$old`, and binds only the records that the operation has given a version. */
  isOfEdits?: boolean;
  /** The advisory lock that makes these writers run one at a time, where no row lock would. */
  advisoryLockId?: number;
  /** The formula of a rule that reads `@model`. */
  wholeModelRule?: Expression;
  fails: Where;
  fields: Field[];
  problem: Pick<Problem, "code" | "params">;
}

const isOfOthers = ({ path }: Read): boolean => path.length > 0;

function ofCheck(catalog: Catalog, owned: OwnedRule): Invariant[] {
  const { model, rule } = owned;
  if (rule.type !== "check") return [];
  const expression = Formulas.of(catalog).rule(model, rule);
  const { reads, hasAggregate, readsWholeModel } = dependenciesOf(catalog, expression);
  const about = { model, fields: ruleSpots(catalog, owned), problem: brokenRule(catalog, model, rule) };
  if (bindsEditsOnly(catalog, owned)) {
    const anyEdit: Read = { path: [], table: rootId(model), fields: new Set(["any"]) };
    const fails = failsCheck(catalog, owned);
    return hasAggregate ? [{ ...about, reads: [...reads, anyEdit], isOfEdits: true, fails }] : [];
  }
  if (!hasAggregate && !reads.some(isOfOthers)) return [];
  return [
    {
      ...about,
      reads,
      coversNew: hasAggregate,
      advisoryLockId: readsWholeModel ? rule.id : undefined,
      wholeModelRule: readsWholeModel ? expression : undefined,
      fails: (select) => sql`${select.isFinished} AND ${failsCheck(catalog, owned)(select)}`,
    },
  ];
}

/** A required many-to-many can also lose its last link from the other side. */
function ofRequiredLinks(catalog: Catalog, { model, field }: OwnedField): Invariant[] {
  if (field.type !== "references" || !(field.required || field.formulas.requiredWhen)) return [];
  return [
    {
      model,
      reads: dependenciesOf(catalog, Formulas.of(catalog).value(model, field)).reads.filter(isOfOthers),
      fails: (select) =>
        sql`${select.isFinished} AND ${new FieldConditions(catalog, select, model, field).missing}`,
      fields: [field],
      problem: { code: "required", params: { field: named(field) } },
    },
  ];
}

/** A parent and its owned children are one form, so an edit of the parent must keep the children's choices valid. */
function ofChildChoices(catalog: Catalog, { model, field }: OwnedField): Invariant[] {
  const choices = Formulas.of(catalog).find(field, "choices");
  if (!choices) return [];
  const reads = model.fields
    .filter(({ settings }) => settings.onDelete === "cascade")
    .flatMap((toParent) =>
      catalog.targetsOf(toParent).map((parent): Read => ({
        path: [{ direction: "forward", model, field: toParent }],
        table: rootId(parent),
        fields: new Set([...inputsThrough(choices, toParent)].map(({ id }) => id)),
        ofEditsOnly: true,
      })),
    )
    .filter(({ fields }) => fields.size > 0);
  if (reads.length === 0) return [];
  return [
    {
      model,
      reads,
      fails: (select) => sql`NOT ${new FieldConditions(catalog, select, model, field).fits}`,
      fields: [field],
      problem: { code: "not_in_choices", params: { field: named(field) } },
    },
  ];
}

const cache = new WeakMap<Catalog, Invariant[]>();

export function invariantsOf(catalog: Catalog): Invariant[] {
  const invariants = cache.get(catalog) ?? [
    ...catalog.models.flatMap((model) =>
      (model.rules ?? []).flatMap((rule) => ofCheck(catalog, { model, rule })),
    ),
    ...catalog.allFields.flatMap((owned) => [
      ...ofRequiredLinks(catalog, owned),
      ...ofChildChoices(catalog, owned),
    ]),
  ];
  cache.set(catalog, invariants);
  return invariants;
}
