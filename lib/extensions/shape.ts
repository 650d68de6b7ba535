import { isFieldType } from "../fields";
import { CUSTOM_BASES } from "../fields/custom";
import type { Text } from "../i18n/text";
import { isPlainObject } from "../json";
import { limits } from "../limits";
import { unknownName } from "../models/nearest";
import { CODE_NAME, type CustomType, HOOK_NAMES, type SiteCode, type SiteFunction } from "../site-code";

/** Checks what a configuration file exports. A misspelt key would otherwise be a rule that silently never runs. */

/** Its message completes a sentence about the file. */
export class ShapeError extends Error {}

function fail(message: string): never {
  throw new ShapeError(message);
}

function objectAt(path: string, value: unknown, known?: readonly string[]): Record<string, unknown> {
  if (!isPlainObject(value) || value instanceof Map) fail(`\`${path}\` must be an object.`);
  const unknown = known && Object.keys(value).find((key) => !known.includes(key));
  if (!known || unknown === undefined) return value;
  const { name, nearest } = unknownName(unknown, [...known]);
  // The nearest to `afterSave` is `beforeSave`, which does something else.
  const isSlip = nearest[0] === name[0]?.toLowerCase();
  const hint = !isSlip ? `use ${known.join(", ")}.` : `did you mean \`${nearest}\`?`;
  return fail(`\`${path}\` has the unknown key \`${name}\`; ${hint}`);
}

/** Bound to its object, so that a method may use `this`. */
function functionAt(path: string, owner: Record<string, unknown>, key: string): SiteFunction | undefined {
  const value = owner[key];
  if (value !== undefined && typeof value !== "function") fail(`\`${path}.${key}\` must be a function.`);
  return value?.bind(owner);
}

function mapAt<Item>(
  path: string,
  value: unknown = {},
  read: (key: string, all: Record<string, unknown>) => Item,
): Map<string, Item> {
  const all = objectAt(path, value);
  const wrong = Object.keys(all).find((key) => !CODE_NAME.test(key) || key.length > limits.keyLength);
  if (wrong !== undefined) {
    fail(
      `\`${path}\` has the name \`${wrong}\`, but a name is up to ${limits.keyLength} letters, digits, _ and -.`,
    );
  }
  return new Map(Object.keys(all).map((key) => [key, read(key, all)]));
}

function isText(label: unknown): label is Text {
  const texts = isPlainObject(label) ? Object.values(label) : [label];
  return texts.every((text) => typeof text === "string");
}

function readType(key: string, value: unknown): CustomType {
  const path = `types.${key}`;
  if (isFieldType(key)) fail(`\`${path}\` has the name of a built-in type.`);
  const type = objectAt(path, value, ["base", "label", "parse", "format"]);
  const { base, label } = type;
  if (typeof base !== "string" || !CUSTOM_BASES.includes(base)) {
    fail(`\`${path}.base\` must be one of ${CUSTOM_BASES.join(", ")}.`);
  }
  if (label !== undefined && !isText(label)) fail(`\`${path}.label\` must be text, or a map of languages.`);
  return {
    key,
    base,
    label,
    parse: functionAt(path, type, "parse"),
    format: functionAt(path, type, "format"),
  };
}

function readHooks(model: string, value: unknown): Partial<Record<string, SiteFunction>> {
  if (typeof value === "function") {
    fail(`\`hooks.${model}\` must be an object, as in \`hooks: { order: { beforeSave() {} } }\`.`);
  }
  const hooks = objectAt(`hooks.${model}`, value, HOOK_NAMES);
  return Object.fromEntries(HOOK_NAMES.map((name) => [name, functionAt(`hooks.${model}`, hooks, name)]));
}

export function readConfig(file: string, exported: unknown): SiteCode {
  const config = objectAt("export default", exported, ["hooks", "steps", "types"]);
  return {
    file,
    hooks: mapAt("hooks", config.hooks, (model, all) => readHooks(model, all[model])),
    steps: mapAt(
      "steps",
      config.steps,
      (name, all) => functionAt("steps", all, name) ?? fail(`\`steps.${name}\` must be a function.`),
    ),
    types: mapAt("types", config.types, (key, all) => readType(key, all[key])),
  };
}
