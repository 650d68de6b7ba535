import {
  CalendarClock,
  CircleDot,
  CircleSlash,
  Hash,
  Parentheses,
  Pin,
  Sigma,
  Space,
  SquareFunction,
  Type,
} from "lucide-react";
import { useTranslations } from "next-intl";
import { allOf, endOf } from "../condition";
import type { Entry, Section } from "../menu";
import { isSet, type Scope, setsOf } from "../scope";
import { usePathMenu } from "../use-path-menu";
import { writePath } from "../write-condition";
import { isMoment } from "./literal-inputs";
import {
  type Call,
  type CallName,
  callOf,
  calls,
  chainOf,
  type Destination,
  type Operand,
  totals,
} from "./value";

export interface OperandMenu {
  current: Operand;
  /** Given where the operand is the whole value. */
  destination?: Destination;
  /** Whether this formula could stand in the operand's place. */
  allows(formula: string): boolean;
  onPick(operand: Operand): void;
}

const STARTS: Partial<Record<string, Operand>> = {
  separator: { kind: "text", text: ", " },
  places: { kind: "number", digits: "2" },
};

/** A formula of the type that each function gives. For the rest, that depends on the arguments. */
const RESULTS: Partial<Record<CallName, string>> = {
  count: "1",
  join: '"text"',
  round: "1",
  days: "days(1)",
  hours: "days(1)",
  in_hours: "1",
};

/** Switching between totals keeps the records and the field. A function wraps the field that it replaces. */
export function startCall(name: CallName, scope: Scope, current: Operand = { kind: "blank" }): Call {
  const before = current.kind === "call" && totals.includes(current.name) ? current : undefined;
  const isTotal = totals.includes(name);
  const args = calls[name].map((arg, index) => {
    const kept = isTotal && before?.args[(calls[before.name] as readonly string[]).indexOf(arg)];
    const takesCurrent =
      !isTotal && index === 0 && (current.kind === "path" || current.kind === "chain" || before);
    const own = current.kind === "chain" ? current : chainOf(current);
    return kept || (takesCurrent ? own : chainOf(STARTS[arg]));
  });
  if (!isTotal) return callOf(name, args);
  const [only, ...others] = setsOf(scope);
  const set = before?.set ?? (only && others.length === 0 ? [only] : undefined);
  return { ...callOf(name, args), set, where: before?.where ?? allOf([]) };
}

/** Gives the menu of all that can stand in one place of a value. */
export function useOperandMenu(scope: Scope): (menu: OperandMenu) => Section[] {
  const t = useTranslations("conditions");
  const pathMenu = usePathMenu(scope);
  return ({ current, destination, allows, onPick }) => {
    const entry = (label: string, icon: Entry["icon"], operand: Operand, like?: string): Entry[] =>
      like && !allows(like) ? [] : [{ id: ` ${label}`, label, icon, pick: () => onPick(operand) }];
    const callEntries = (names: CallName[], icon: Entry["icon"]): Entry[] =>
      names.flatMap((name) =>
        entry(t(`calls.${name}`), icon, startCall(name, scope, current), RESULTS[name]),
      );

    // Fields of one type get the same answer, and checking each one would be slow in a large model.
    const allowed = new Map<string, boolean>();
    const [own = { items: [] }, ...further] = pathMenu({
      accepts(path) {
        const field = endOf(path);
        const type = [field.valueType, ...field.targets.map(({ key }) => key)].join();
        if (!allowed.has(type)) allowed.set(type, !isSet(field) && allows(writePath(path)));
        return allowed.get(type) === true;
      },
      onPick: (path) => onPick({ kind: "path", path }),
    });
    const { kind, options, targets } = destination ?? {};
    const constant = (name: "true" | "false" | "null"): Entry[] =>
      entry(t(`constants.${name}`), name === "null" ? CircleSlash : CircleDot, { kind: "constant", name });
    const fixed = [
      ...(options ?? []).flatMap(({ key, label }) =>
        entry(
          label,
          CircleDot,
          kind === "list" ? { kind: "options", keys: [key] } : { kind: "text", text: key },
        ),
      ),
      ...(targets ? entry(t("aRecord"), Pin, { kind: "record" }) : []),
      ...(kind === "boolean" ? [...constant("true"), ...constant("false")] : []),
    ];
    const typed = [
      ...(isMoment(kind) ? entry(t(`fixed.${kind}`), CalendarClock, { kind: "text", text: "" }) : []),
      ...entry(t("aNumber"), Hash, { kind: "number", typed: "" }, "1"),
      ...entry(t("someText"), Type, { kind: "text", text: "" }, '"text"'),
      ...entry(t("aSpace"), Space, { kind: "space" }, '"text"'),
    ];
    const others = (Object.keys(calls) as CallName[]).filter((name) => !totals.includes(name));
    return [
      { items: fixed },
      own,
      { items: [...(options ? [] : typed), ...(destination ? constant("null") : [])] },
      ...further.slice(0, 1),
      { title: t("totals"), items: setsOf(scope).length > 0 ? callEntries(totals, Sigma) : [] },
      ...further.slice(1),
      {
        title: t("functions"),
        items: [
          ...callEntries(others, SquareFunction),
          ...entry(t("brackets"), Parentheses, chainOf(current)),
          ...entry(t("byFormula"), SquareFunction, { kind: "formula", text: "" }),
        ],
      },
    ];
  };
}
