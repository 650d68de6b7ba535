import { lacksCode } from "../../fields/custom";
import type { Catalog } from "../../models/catalog";
import { callsIn } from "../../schema/check/code";
import { codeOutline, hookName, missingHooks, siteCode } from "../../site-code";
import { type Finding, problem } from "./findings";

/** What the configuration file has, by name. */
export interface LoadedCode {
  file: string;
  hooks: string[];
  steps: string[];
  types: string[];
}

export function loadedCode(): LoadedCode | null {
  const [code, { hooks, steps, types }] = [siteCode(), codeOutline()];
  if (!code) return null;
  const names = hooks.map(({ model, hook }) => hookName(model, hook));
  return { file: code.file, hooks: names, steps, types: types.map(({ key }) => key) };
}

/** Where the definitions and the configuration file each name something that the other lacks. */
export function codeFindings(catalog: Catalog): Finding[] {
  const { hooks, steps } = codeOutline();
  const inputs = catalog.allActions.flatMap(({ action }) => action.ask ?? []);
  const fields = [...catalog.allFields.map(({ field }) => field), ...inputs];
  const each = (code: Finding["code"], names: string[]): Finding[] =>
    [...new Set(names)].map((name) => problem(code, { name }));
  const hasModel = (key: string): boolean => catalog.models.some((model) => model.key === key);
  return [
    ...each(
      "hook_not_loaded",
      missingHooks().flatMap(({ model, hook }) => (hasModel(model) ? hookName(model, hook) : [])),
    ),
    ...each(
      "hooks_without_model",
      hooks.map(({ model }) => model).filter((key) => !hasModel(key)),
    ),
    ...each(
      "step_missing",
      callsIn(catalog)
        .map(({ name }) => name)
        .filter((name) => !steps.includes(name)),
    ),
    ...each(
      "type_missing",
      fields.filter(lacksCode).map(({ customType }) => String(customType)),
    ),
  ];
}
