import type { Rights } from "../../access/rights";
import type { Locale } from "../../i18n/locale";
import { labelOf, translate } from "../../i18n/text";
import type { Field, Model } from "../../models/definitions";
import { type FieldView, viewField } from "./field-view";

export interface InputView extends FieldView {
  /** What it starts with, as the API takes it. One that is `derived` gets its default when it is left out. */
  default?: unknown;
}

export interface ActionView {
  key: string;
  label: string;
  confirm?: string;
  ask: InputView[];
}

function viewInput(rights: Rights, model: Model, input: Field, locale: Locale): InputView {
  return {
    ...viewField(rights, model, { ...input, formulas: {} }, locale),
    readOnly: false,
    readOnlyWhenNew: undefined,
    derived: input.formulas.defaultFormula !== undefined,
    default: input.default,
  };
}

export function viewActions(rights: Rights, model: Model, locale: Locale): ActionView[] {
  return rights.runnable(model).map((action) => ({
    key: action.key,
    label: labelOf(action, locale),
    confirm: translate(action.confirm, locale),
    ask: action.ask?.map((input) => viewInput(rights, model, input, locale)) ?? [],
  }));
}
