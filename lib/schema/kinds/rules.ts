import type { Field, Model, Rule } from "../../models/definitions";
import { assign, type Draft } from "../draft";
import { mergeByKey } from "../merge/by-key";
import { idsOf } from "../merge/field";
import { mergeFormula } from "../merge/formula";
import { expects, type Given, readProperties } from "../merge/properties";

const COMMON = { type: expects.ruleType, message: expects.text };

const PROPERTIES = {
  unique: { ...COMMON, fields: expects.keys },
  noOverlap: { ...COMMON, start: expects.string, end: expects.string, per: expects.keyOrKeys },
  check: { ...COMMON, formula: expects.string, fields: expects.keys },
};

type GivenRule = Given<(typeof PROPERTIES)["noOverlap"] & (typeof PROPERTIES)["check"]>;

function resolveFields(draft: Draft, fields: Field[], rule: Rule, given: GivenRule, path: string): void {
  const resolve = (name: "fields" | "per" | "start" | "end", ids: number[]): number[] => {
    if (given[name] === undefined) return ids;
    const keys = [given[name] ?? []].flat();
    // Keys that are merely repeated keep their meaning, even if this blueprint renames the fields.
    const isRepeated = keys.join() === ids.map((id) => draft.before.findField(id)?.field.key).join();
    return isRepeated ? ids : idsOf(draft, keys, fields, "unknown_field", `${path}.${name}`);
  };
  rule.fields = resolve(rule.type === "noOverlap" ? "per" : "fields", rule.fields);
  for (const end of ["start", "end"] as const) {
    assign(rule, end, resolve(end, [rule[end] ?? []].flat())[0] ?? null);
  }
}

function updateRule(
  draft: Draft,
  model: Model,
  rule: Rule,
  properties: Record<string, unknown>,
  path: string,
): void {
  const type = COMMON.type.schema.safeParse(properties.type).data ?? rule.type;
  if (type !== rule.type) {
    Object.assign(rule, { type, fields: [] });
    for (const name of ["start", "end", "formula"]) assign(rule, name, null);
  }
  const given: GivenRule = readProperties(properties, PROPERTIES[type], path, draft.problems);
  draft.mergeTexts(rule, given, ["message"]);
  mergeFormula(draft, rule, "formula", given.formula);
  draft.later((catalog) => resolveFields(draft, catalog.modelById(model.id).fields, rule, given, path));
}

export function mergeRules(draft: Draft, model: Model, inputs: unknown[], path: string): void {
  const rules = mergeByKey<Rule>(draft, model.rules ?? [], inputs, path, {
    key: expects.key,
    create(key, properties, rulePath) {
      const type = COMMON.type.schema.safeParse(properties.type).data;
      if (type) return { id: draft.nextId(), key, type, fields: [] };
      draft.report(`${rulePath}.type`, COMMON.type.code, { ...COMMON.type.params, name: "type" });
      return undefined;
    },
    update: (rule, properties, rulePath) => updateRule(draft, model, rule, properties, rulePath),
  });
  assign(model, "rules", rules.length > 0 ? rules : null);
}
