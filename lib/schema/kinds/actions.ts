import { fieldTypeNames, fieldTypes } from "../../fields";
import { checkInputFormula, checkWhen, inputFormulaRoles } from "../../formula/defined/actions";
import { type DefinedFormula, heldBy } from "../../formula/defined";
import type { Formulas } from "../../formula/formulas";
import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import { type Field, type Model, type ModelAction, targetIds } from "../../models/definitions";
import { stepsOf } from "../../workflows/actions/checked";
import { exportStep, needsOfStep } from "../../workflows/steps";
import { type ActionBlueprint, withoutUndefined } from "../blueprint";
import { assign, type Draft } from "../draft";
import { exportField } from "../export-field";
import { mergeFields } from "../merge/field";
import { mergeFormula } from "../merge/formula";
import { expects, readProperties } from "../merge/properties";
import { readSteps } from "../merge/steps";
import type { Kind, Place } from "./kind";
import { formulasOfSteps, replaceFieldsInSteps } from "./step-lists";

export const ACTION = {
  label: expects.text,
  confirm: expects.text,
  when: expects.string,
  ask: expects.list,
  steps: expects.list,
};

/** The properties of a field that mean something only for a stored value, or in a record's form. */
export const NOT_FOR_INPUTS = [
  ...["column", "unique", "readOnly", "readOnlyWhen", "updateFormula", "visibleWhen", "requiredWhen"],
  ...["reverse", "onDelete", "steps", "tree", "currencyFormula"],
];

/** The types that someone types or picks as one value. */
export function inputTypeNames(): Field["type"][] {
  return fieldTypeNames().filter((name) => {
    const { kind, generated, autoFill } = fieldTypes[name];
    return kind && kind !== "file" && !generated && !autoFill;
  });
}

function mergeInputs(draft: Draft, action: ModelAction, inputs: unknown[], { owner, path }: Place): void {
  const allowed = inputs.map((input, index) => {
    if (!isPlainObject(input)) return input;
    const at = `${path}.ask.${expects.key.schema.safeParse(input.key).data ?? index}`;
    for (const name of NOT_FOR_INPUTS.filter((one) => input[one])) {
      draft.report(`${at}.${name}`, "input_property", { name });
    }
    return Object.fromEntries(Object.entries(input).filter(([name]) => !NOT_FOR_INPUTS.includes(name)));
  });
  const form: Model = { id: owner.id, key: owner.key, formulas: {}, fields: action.ask ?? [] };
  mergeFields(draft, form, allowed, `${path}.ask`);
  for (const input of form.fields) delete input.initial;
  assign(action, "ask", form.fields.length > 0 ? form.fields : null);
}

function checkInput(draft: Draft, input: Field, path: string): void {
  const { settings, conflict } = fieldTypes[input.type];
  const report = (name: string, code: Parameters<Draft["report"]>[1], values = ""): void => {
    const at = `${path}.${name}`;
    const params = { name, field: named(input), values, max: limits.optionsPerField };
    if (!draft.problems.some((problem) => problem.path === at)) draft.report(at, code, params);
  };
  const types = inputTypeNames();
  if (!types.includes(input.type)) return report("type", "expected_one_of", types.join(", "));
  for (const [name, { required }] of Object.entries(settings)) {
    if (required && !(name in input.settings)) report(name, "setting_missing");
  }
  if ((input.settings.options?.length ?? 0) > limits.optionsPerField) report("options", "too_many");
  if (targetIds(input).length > 1) report("to", "expected_string");
  const clash = conflict?.(input.settings);
  if (clash) report(clash.setting, clash.code);
}

function checkAction(draft: Draft, catalog: Catalog, action: ModelAction, { owner, path }: Place): void {
  const hasNamesake = catalog
    .actionsOf(owner)
    .some((other) => other.action !== action && other.action.key === action.key);
  if (hasNamesake) draft.report(`${path}.key`, "key_taken", { name: action.key });
  if ((action.ask?.length ?? 0) > limits.inputsPerAction) {
    draft.report(`${path}.ask`, "too_many", { name: "ask", max: limits.inputsPerAction });
  }
  for (const input of action.ask ?? []) checkInput(draft, input, `${path}.ask.${input.key}`);
  draft.reportUnder(`${path}.steps`, stepsOf(catalog, { model: owner, action }).problems);
}

function formulasOfAction(formulas: Formulas, action: ModelAction, { owner, path }: Place): DefinedFormula[] {
  const { catalog } = formulas;
  const model = catalog.modelById(owner.id);
  const owned = { model, action };
  const about = { role: "action", model };
  return [
    ...heldBy(action, "when", { ...about, path: `${path}.when`, check: () => checkWhen(formulas, owned) }),
    ...(action.ask ?? []).flatMap((input) =>
      inputFormulaRoles
        .filter((role) => role !== "choices" || catalog.targetsOf(input).length > 0)
        .flatMap((role) =>
          heldBy(input.formulas, role, {
            ...about,
            path: `${path}.ask.${input.key}.${role}`,
            check: () => checkInputFormula(formulas, owned, input, role),
          }),
        ),
    ),
    ...formulasOfSteps(stepsOf(catalog, owned), `action ${action.id}`, path),
  ];
}

export function exportAction(catalog: Catalog, action: ModelAction): ActionBlueprint {
  const { key, label, confirm, when, ask, steps } = action;
  return withoutUndefined({
    key,
    label,
    when: when && writeFormula(when, catalog),
    confirm,
    ask: ask?.map((input) => exportField(catalog, input)),
    steps: steps.map((step) => exportStep(step, catalog)),
  });
}

export const actionKind: Kind<ModelAction, Model, "action", "modelAction"> = {
  name: "action",
  list: "actions",
  stepSubject: "modelAction",
  texts: ["confirm"],
  limit: { max: limits.actionsPerModel, code: "too_many_actions" },
  create: (draft, key) => ({ id: draft.nextId(), key, steps: [] }),
  update(draft, action, properties, place) {
    const { when, ask, steps, ...texts } = readProperties(properties, ACTION, place.path, draft.problems);
    draft.mergeTexts(action, texts, ["label", "confirm"]);
    mergeFormula(draft, action, "when", when);
    if (ask === null) delete action.ask;
    else if (ask) mergeInputs(draft, action, ask, place);
    if (steps !== undefined) {
      action.steps = readSteps(draft, steps ?? [], action.steps, { ...place, path: `${place.path}.steps` });
    }
  },
  export: exportAction,
  check: checkAction,
  formulas: formulasOfAction,
  needs: ({ ask = [], steps }) => [
    ...ask.flatMap(targetIds).map((model) => ({ model })),
    ...steps.flatMap(needsOfStep),
  ],
  replaceFields({ when, ask = [], steps }, replacer) {
    const ofInputs = ask.flatMap(({ formulas }) => Object.values(formulas));
    for (const formula of [when, ...ofInputs]) formula?.splice(0, Infinity, ...replacer.formula(formula));
    replaceFieldsInSteps(steps, replacer);
  },
};
