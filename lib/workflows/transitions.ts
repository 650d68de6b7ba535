import { isSingleChoice } from "../fields/traits";
import { parseFormula } from "../formula/syntax/parse";
import type { Syntax } from "../formula/syntax";
import { asIn, type Field, type Model } from "../models/definitions";
import type { StepBlueprint } from "../models/steps";

/** A workflow is never stored. It is read from each action's `when` and `set` steps, with no record at hand. */

/** An option's key, or null for a record that has none. */
export type State = string | null;

export interface Transition {
  action: string;
  from: State;
  to: State;
}

export interface Moves {
  /** The states in which the action can be available. */
  from: State[];
  /** Every change of state that it can make. Which one it makes may depend on other fields. */
  transitions: Transition[];
  /** It can also set a state that only the record or an input tells. */
  isOpenEnded: boolean;
}

/** As a blueprint writes it. */
interface Action {
  key: string;
  when?: string;
  steps: StepBlueprint[];
}

/** Undefined where it cannot be told from the state alone. */
type Maybe<Value> = Value | undefined;

/** What is known of a record: one field's value. */
interface Known {
  key: string;
  state: Maybe<State>;
}

/** The fields that only steps can change, and so can hold a record's state. */
export function stateFields(model: Model): Field[] {
  return model.fields.filter((field) => isSingleChoice(field.type) && asIn(model, field).readOnly);
}

function namesField(syntax: Syntax, key: string): boolean {
  const isOwn =
    syntax.node === "name" ||
    (syntax.node === "member" && syntax.of.node === "variable" && syntax.of.name.text === "$record");
  return isOwn && syntax.name.text === key;
}

function possibleValues(syntax: Maybe<Syntax>, known: Known): Maybe<State>[] {
  if (syntax?.node === "text") return [syntax.value || null];
  if (syntax?.node === "null") return [null];
  if (syntax && namesField(syntax, known.key)) return [known.state];
  if (syntax?.node !== "call" || syntax.name.text !== "if") return [undefined];
  const [test, then, otherwise] = syntax.args;
  const outcome = test && holds(test, known);
  return [
    ...(outcome === false ? [] : possibleValues(then, known)),
    ...(outcome === true ? [] : possibleValues(otherwise, known)),
  ];
}

const not = (outcome: Maybe<boolean>): Maybe<boolean> => (outcome === undefined ? undefined : !outcome);

const anyHolds = (outcomes: Maybe<boolean>[]): Maybe<boolean> =>
  outcomes.includes(true) || (outcomes.includes(undefined) ? undefined : false);

function isAmong(args: Syntax[], known: Known): Maybe<boolean> {
  const [left, ...rest] = args.map((arg) => {
    const values = possibleValues(arg, known);
    return values.length === 1 ? values[0] : undefined;
  });
  return anyHolds(
    rest.map((right) => (left === undefined || right === undefined ? undefined : left === right)),
  );
}

function holds(syntax: Syntax, known: Known): Maybe<boolean> {
  if (syntax.node === "boolean") return syntax.value;
  if (syntax.node !== "operator") return undefined;
  const outcomes = (): Maybe<boolean>[] => syntax.args.map((arg) => holds(arg, known));
  switch (syntax.name.text) {
    case "or":
      return anyHolds(outcomes());
    case "and":
      return not(anyHolds(outcomes().map(not)));
    case "not":
      return not(outcomes()[0]);
    case "=":
    case "in":
      return isAmong(syntax.args, known);
    case "!=":
      return not(isAmong(syntax.args, known));
    default:
      return undefined;
  }
}

const condition = (formula: Maybe<string>): Syntax => parseFormula(formula ?? "true");

/** What an action, whose formulas have been checked, does to one choice field. */
export function movesOf(action: Action, { key, settings }: Field): Moves {
  const states: State[] = [...(settings.options ?? []).map((option) => option.key), null];
  const when = condition(action.when);
  const settingSteps = action.steps.flatMap((step) => {
    const formula =
      "set" in step && (step.in ?? "$record") === "$record" && Object.hasOwn(step.set, key) && step.set[key];
    return formula ? { test: condition(step.if), value: parseFormula(formula) } : [];
  });
  const endsFrom = (start: State): Maybe<State>[] =>
    settingSteps.reduce<Maybe<State>[]>(
      (reached, { test, value }) => {
        const next = reached.flatMap((state) => {
          const runs = holds(test, { key, state });
          return [
            ...(runs === true ? [] : [state]),
            ...(runs === false ? [] : possibleValues(value, { key, state })),
          ];
        });
        return [...new Set(next)];
      },
      [start],
    );

  const from = states.filter((state) => holds(when, { key, state }) !== false);
  const ends = new Map(from.map((start) => [start, endsFrom(start)]));
  return {
    from,
    transitions: [...ends].flatMap(([start, reached]) =>
      states
        .filter((to) => to !== start && reached.includes(to))
        .map((to) => ({ action: action.key, from: start, to })),
    ),
    isOpenEnded: [...ends.values()].some((reached) => reached.includes(undefined)),
  };
}

/** The changes of state that some actions can make, in the actions' order. */
export function transitionsOf(actions: Action[], field: Field): Transition[] {
  return actions.flatMap((action) => movesOf(action, field).transitions);
}
