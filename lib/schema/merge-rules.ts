import type { Model, Rule } from "../models/definitions";
import { assign, type Draft } from "./draft";
import { mergeByKey } from "./merge-by-key";
import { idsOf } from "./merge-field";
import { expects, readProperties } from "./properties";

const RULE = { type: expects.ruleType, fields: expects.keys, message: expects.text };

function updateRule(
  draft: Draft,
  model: Model,
  rule: Rule,
  properties: Record<string, unknown>,
  path: string,
): void {
  const given = readProperties(properties, RULE, path, draft.problems);
  draft.mergeTexts(rule, given, ["message"]);
  draft.later((catalog) => {
    const { fields } = catalog.modelById(model.id);
    const keys = given.fields;
    // Keys that are merely repeated keep their meaning, even if this blueprint renames the fields.
    const isRepeated = keys?.join() === rule.fields.map((id) => draft.before.findField(id)?.field.key).join();
    if (keys !== undefined && !isRepeated) {
      rule.fields = idsOf(draft, keys ?? [], fields, "unknown_field", `${path}.fields`);
    }
  });
}

export function mergeRules(draft: Draft, model: Model, inputs: unknown[], path: string): void {
  const rules = mergeByKey<Rule>(draft, model.rules ?? [], inputs, path, {
    key: expects.key,
    create(key, { type }, rulePath) {
      if (type === "unique") return { id: draft.nextId(), key, type, fields: [] };
      draft.report(`${rulePath}.type`, RULE.type.code, { ...RULE.type.params, name: "type" });
      return undefined;
    },
    update: (rule, properties, rulePath) => updateRule(draft, model, rule, properties, rulePath),
  });
  assign(model, "rules", rules.length > 0 ? rules : null);
}
