import { isFieldType } from "../fields";
import { CUSTOM_BASES } from "../fields/custom";
import type { Text } from "../i18n/text";
import { isPlainObject } from "../json";
import { limits } from "../limits";
import { unknownName } from "../models/nearest";
import { CODE_NAME, type CodeOutline, type CustomTypeOutline, HOOK_NAMES } from "../site-code";

/** Checks what a configuration file exports. A misspelt key would otherwise be a rule that silently never runs. */

/** By name, such as `order.beforeSave`, `iban.parse`, or a step's own. */
export type Functions = Map<string, (...args: unknown[]) => unknown>;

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

function entriesAt(path: string, value: unknown = {}): [string, unknown][] {
  const all = objectAt(path, value);
  const wrong = Object.keys(all).find((key) => !CODE_NAME.test(key) || key.length > limits.keyLength);
  if (wrong !== undefined) {
    fail(
      `\`${path}\` has the name \`${wrong}\`, but a name is up to ${limits.keyLength} letters, digits, _ and -.`,
    );
  }
  return Object.entries(all);
}

function isText(label: unknown): label is Text {
  const texts = isPlainObject(label) ? Object.values(label) : [label];
  return texts.every((text) => typeof text === "string");
}

function readType(key: string, value: unknown): CustomTypeOutline {
  const path = `types.${key}`;
  if (isFieldType(key)) fail(`\`${path}\` has the name of a built-in type.`);
  const type = objectAt(path, value, ["base", "label", "parse", "format"]);
  const { base, label } = type;
  if (typeof base !== "string" || !CUSTOM_BASES.includes(base)) {
    fail(`\`${path}.base\` must be one of ${CUSTOM_BASES.join(", ")}.`);
  }
  if (label !== undefined && !isText(label)) fail(`\`${path}.label\` must be text, or a map of languages.`);
  return { key, base, label };
}

function checkHooks(model: string, value: unknown): void {
  if (typeof value === "function") {
    fail(`\`hooks.${model}\` must be an object, as in \`hooks: { order: { beforeSave() {} } }\`.`);
  }
  objectAt(`hooks.${model}`, value, HOOK_NAMES);
}

export function readConfig(exported: unknown): { outline: CodeOutline; functions: Functions } {
  const config = objectAt("export default", exported, ["hooks", "steps", "types"]);
  const functions: Functions = new Map();

  /** Bound to its object, so that a method may use `this`. False if there is none. */
  function take(section: string, name: string, owner: unknown, key: string): boolean {
    const value: unknown = Object(owner)[key];
    if (value === undefined) return false;
    if (typeof value !== "function") fail(`\`${section}.${name}\` must be a function.`);
    functions.set(name, value.bind(owner));
    return true;
  }

  const hooks = entriesAt("hooks", config.hooks).flatMap(([model, value]) => {
    checkHooks(model, value);
    return HOOK_NAMES.flatMap((hook) =>
      take("hooks", `${model}.${hook}`, value, hook) ? { model, hook } : [],
    );
  });
  const steps = entriesAt("steps", config.steps).map(([name]) =>
    take("steps", name, config.steps, name) ? name : fail(`\`steps.${name}\` must be a function.`),
  );
  const types = entriesAt("types", config.types).map(([key, value]) => {
    const type = readType(key, value);
    for (const method of ["parse", "format"]) take("types", `${key}.${method}`, value, method);
    return type;
  });
  return { outline: { hooks, steps, types }, functions };
}
