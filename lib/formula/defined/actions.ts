import type { OwnedAction } from "../../models/catalog";
import type { Field } from "../../models/definitions";
import { type Checked, checkFormula, type Scope } from "../check";
import { BOOLEAN } from "../functions/conversions";
import { type Expression, literal, variable } from "../expression";
import { type Formulas, unlessBroken } from "../formulas";
import { writeFormula } from "../saved";

/** The formulas of an action, apart from its steps. In all of them `$record` is the record that it runs on. */

export const inputFormulaRoles = ["choices", "defaultFormula"] as const;

export function checkWhen(formulas: Formulas, { model, action }: OwnedAction): Checked {
  return formulas.once(`${model.key}.actions.${action.key}.when`, () => {
    const text = writeFormula(action.when ?? [], formulas.catalog);
    return checkFormula(text, formulas, { subject: model, allowsUser: true, negatesEmpty: true }, BOOLEAN);
  });
}

/** A broken condition holds for no record. */
export function whenOf(formulas: Formulas, owned: OwnedAction): Expression | undefined {
  if (!owned.action.when) return undefined;
  return unlessBroken(() => checkWhen(formulas, owned))?.expression ?? literal("false", BOOLEAN);
}

export function checkInputFormula(
  formulas: Formulas,
  { model, action }: OwnedAction,
  input: Field,
  role: (typeof inputFormulaRoles)[number],
): Checked {
  const { catalog } = formulas;
  return formulas.once(`${model.key}.actions.${action.key}.ask.${input.key}.${role}`, () => {
    const text = writeFormula(input.formulas[role] ?? [], catalog);
    const scope = { edited: model, allowsUser: true };
    return role === "choices"
      ? checkFormula(text, formulas, { ...scope, subject: catalog.targetsOf(input) }, BOOLEAN)
      : checkFormula(text, formulas, { ...scope, subject: model }, formulas.value(model, input).type);
  });
}

export const inputVariable = ({ id }: Field): string => `input.${id}`;

/** What `$input.KEY` stands for. */
export function inputsOfAction(
  formulas: Formulas,
  { model, action }: OwnedAction,
): NonNullable<Scope["inputs"]> {
  return new Map(
    action.ask?.map((input) => {
      const expression = variable(inputVariable(input), formulas.value(model, input).type);
      return [input.key, { expression, name: { field: input.id } }];
    }),
  );
}
