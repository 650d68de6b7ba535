"use client";

import clsx from "clsx";
import { Plus, Sigma, SquareFunction, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useState } from "react";
import { useDesigner } from "../../designer/designer-context";
import { IconButton } from "../../ui/button";
import { Select } from "../../ui/controls";
import { allOf, endOf, type Path } from "../condition";
import { ConditionBuilder, RelatedCondition } from "../condition-builder";
import { FormulaRow } from "../formula-row";
import type { Section } from "../menu";
import { MenuPicker } from "../menu-picker";
import { isSet, type Scope, scopeInside } from "../scope";
import { iconOf, usePathMenu } from "../use-path-menu";
import { useWords } from "../use-words";
import { ShowsErrors } from "../value-input";
import {
  isMoment,
  MomentLiteral,
  NumberLiteral,
  OptionsLiteral,
  RecordLiteral,
  TextLiteral,
} from "./literal-inputs";
import { signsAfter, typesIn, withHourlyRates } from "./types";
import { useOperandMenu } from "./use-operand-menu";
import {
  type Call,
  calls,
  type Chain,
  chainOf,
  type Destination,
  type Operand,
  type Sign,
  totals,
  writeValue,
} from "./value";

interface BuilderProps<Value> {
  scope: Scope;
  value: Value;
  destination?: Destination;
  onChange(value: Value): void;
}

interface ValueBuilderProps extends BuilderProps<Chain> {
  /** Whether a value could begin with this formula. Without it, any can. */
  canStartWith?(formula: string): boolean;
}

const SYMBOLS = { "+": "+", "-": "−", "*": "×", "/": "÷" };

/** For an argument, a formula that is valid exactly when the argument is. */
const PROBES: Partial<Record<string, (formula: string) => string>> = {
  sum: (formula) => `abs(${formula})`,
  avg: (formula) => `abs(${formula})`,
  min: (formula) => `least(${formula})`,
  max: (formula) => `least(${formula})`,
  round: (formula) => `abs(${formula})`,
  days: (formula) => `days(${formula})`,
  hours: (formula) => `hours(${formula})`,
};

function Argument({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div role="group" aria-label={name} className="flex basis-full flex-wrap items-start gap-x-2 gap-y-1.5">
      <span className="min-w-14 text-muted sm:pt-1.5">{name}</span>
      <div className="flex min-w-0 grow basis-56 flex-wrap items-start gap-1.5">{children}</div>
    </div>
  );
}

/** A function's arguments. For a total, these are the records, a condition on them, and one of their fields. */
function CallArguments({ scope, value: call, destination, onChange }: BuilderProps<Call>): ReactNode {
  const t = useTranslations("conditions");
  const { catalog } = useDesigner();
  const words = useWords();
  const pathMenu = usePathMenu(scope);
  const showsErrors = use(ShowsErrors);
  const { name, set, where, args } = call;
  const isTotal = totals.includes(name);
  const inner = set ? scopeInside(scope, set) : scope;
  const probe = PROBES[name];
  const ofBranch = destination && { ...destination, targets: undefined };
  const chooseSet = (path: Path): void => {
    const isAlike = !set || scopeInside(scope, path).subject === inner.subject;
    const cleared = args.map((arg, index) => (calls[name][index] === "separator" ? arg : chainOf()));
    onChange({ ...call, set: path, ...(!isAlike && { where: allOf([]), args: cleared }) });
  };
  return (
    <>
      {isTotal && (
        <Argument name={t("args.records")}>
          <MenuPicker
            label={t("args.records")}
            text={set ? words.path(set) : t("choose")}
            isMuted={!set}
            error={showsErrors && !set ? t("recordsMissing") : undefined}
            menu={() =>
              pathMenu({ accepts: (path) => isSet(endOf(path)), onPick: chooseSet, followsSets: true })
            }
          />
        </Argument>
      )}
      {name === "if" && (
        <div className="min-w-0 basis-full">
          <ConditionBuilder
            scope={scope}
            value={where}
            onChange={(test) => onChange({ ...call, where: test })}
          />
        </div>
      )}
      {(set || !isTotal) &&
        calls[name].map((arg, index) => (
          <Argument key={arg} name={t(`args.${arg}`)}>
            <ValueBuilder
              scope={inner}
              value={args[index] ?? chainOf()}
              destination={name === "if" || name === "coalesce" ? ofBranch : undefined}
              canStartWith={probe && ((formula) => typesIn(catalog, inner)(probe(formula)) !== undefined)}
              onChange={(changed) => onChange({ ...call, args: args.with(index, changed) })}
            />
          </Argument>
        ))}
      {set && (
        <RelatedCondition
          scope={scope}
          set={set}
          value={where}
          onChange={(only) => onChange({ ...call, where: only })}
        />
      )}
    </>
  );
}

function OperandControls({
  scope,
  value: operand,
  destination,
  startsOpen,
  menu,
  onChange,
}: BuilderProps<Operand> & { startsOpen: boolean; menu(): Section[] }): ReactNode {
  const t = useTranslations("conditions");
  const words = useWords();
  const showsErrors = use(ShowsErrors);
  const picker = (text: string, more: Partial<Parameters<typeof MenuPicker>[0]> = {}): ReactNode => (
    <MenuPicker label={t("operand")} text={text} menu={menu} {...more} />
  );
  const record = (id?: string): ReactNode => (
    <>
      {picker(t("aRecord"), { isMuted: true })}
      <RecordLiteral targets={destination?.targets ?? []} id={id} onChange={onChange} />
    </>
  );
  switch (operand.kind) {
    case "blank":
      return picker(t("choose"), {
        isMuted: true,
        startsOpen,
        error: showsErrors ? t("operandMissing") : undefined,
      });
    case "path":
      return picker(words.path(operand.path), { icon: iconOf(operand.path) });
    case "space":
      return picker(t("aSpace"), { isMuted: true });
    case "number":
      return <NumberLiteral operand={operand} onChange={onChange} />;
    case "constant":
      return picker(t(`constants.${operand.name}`));
    case "record":
      return record();
    case "options":
      return <OptionsLiteral options={destination?.options} operand={operand} onChange={onChange} />;
    case "text": {
      const { kind, options, targets } = destination ?? {};
      if (targets) return record(operand.text);
      const option = options?.find(({ key }) => key === operand.text);
      if (option) return picker(option.label);
      // The browser's input would show nothing for a moment with an offset, or for a day where it wants a time too.
      const fits = kind !== "datetime" || /^(.{10}T[\d:]+)?$/.test(operand.text);
      return isMoment(kind) && fits ? (
        <MomentLiteral kind={kind} operand={operand} onChange={onChange} />
      ) : (
        <TextLiteral operand={operand} onChange={onChange} />
      );
    }
    case "formula":
      return (
        <FormulaRow scope={scope} text={operand.text} onChange={(text) => onChange({ ...operand, text })} />
      );
    case "chain":
      return <ValueBuilder scope={scope} value={operand} onChange={onChange} />;
    case "call":
      return (
        <>
          {picker(t(`calls.${operand.name}`), {
            icon: totals.includes(operand.name) ? Sigma : SquareFunction,
          })}
          <CallArguments scope={scope} value={operand} destination={destination} onChange={onChange} />
        </>
      );
  }
}

/** Arithmetic, joined text and totals. `readValue` and `writeValue` convert it from and to a formula. */
export function ValueBuilder(props: ValueBuilderProps): ReactNode {
  const { scope, value, canStartWith, onChange } = props;
  const t = useTranslations("conditions");
  const { catalog } = useDesigner();
  const operandMenu = useOperandMenu(scope);
  const [addedAt, setAddedAt] = useState<number>();
  const { terms } = value;
  const destination = terms.length === 1 ? props.destination : undefined;
  const typeOf = typesIn(catalog, scope);
  const set = (changed: Chain["terms"]): void =>
    onChange(changed.length > 0 ? withHourlyRates(typeOf, { ...value, terms: changed }) : chainOf());
  const allowsAt = (index: number, sign: Sign, formula: string): boolean => {
    if (index === 0) return canStartWith?.(formula) ?? true;
    const before = writeValue({ ...value, terms: terms.slice(0, index) });
    return !typeOf(before) || typeOf(`${before} ${sign} ${formula}`) !== undefined;
  };
  const nameOf = (sign: Sign): string => (sign === "&" ? t("followedBy") : SYMBOLS[sign]);
  const add = (sign: Sign): void => {
    setAddedAt(terms.length);
    set([...terms, { sign, operand: { kind: "blank" } }]);
  };
  const only = terms.length === 1 ? terms[0]?.operand : undefined;
  const isEmpty = only?.kind === "blank";
  // Nothing can be added to an option, a record or a yes or no, and their menu replaces them.
  const isClosed =
    only?.kind === "constant" ||
    only?.kind === "record" ||
    only?.kind === "options" ||
    (only?.kind === "text" && destination?.targets !== undefined) ||
    (only?.kind === "path" && (destination?.kind === "reference" || destination?.kind === "boolean")) ||
    (only?.kind === "text" && destination?.options?.some(({ key }) => key === only.text));

  return (
    <div className="flex min-w-0 grow flex-wrap items-start gap-1.5">
      {terms.map(({ sign, operand }, index) => {
        const change = (changed: Operand): void => set(terms.with(index, { sign, operand: changed }));
        const isBoxed = operand.kind === "call" || operand.kind === "chain";
        return (
          <div
            key={index}
            role="group"
            aria-label={t("part", { number: index + 1 })}
            className={clsx(
              "flex max-w-full items-start gap-1.5",
              (operand.kind === "call" || destination?.targets) && "basis-full",
            )}
          >
            {index > 0 && (
              <Select
                aria-label={t("sign")}
                className="shrink-0 *:field-sizing-content"
                value={sign}
                onChange={({ target }) => set(terms.with(index, { sign: target.value as Sign, operand }))}
              >
                {[...new Set([...signsAfter(typeOf, terms.slice(0, index)), sign])].map((offered) => (
                  <option key={offered} value={offered}>
                    {nameOf(offered)}
                  </option>
                ))}
              </Select>
            )}
            <div
              className={clsx(
                "flex min-w-0 grow flex-wrap items-start gap-1.5",
                isBoxed && "rounded-lg border bg-panel p-2",
              )}
            >
              <OperandControls
                scope={scope}
                value={operand}
                destination={destination}
                startsOpen={index === addedAt}
                menu={() =>
                  operandMenu({
                    current: operand,
                    destination,
                    allows: (formula) => allowsAt(index, sign, formula),
                    onPick: change,
                  })
                }
                onChange={change}
              />
            </div>
            {!isEmpty && !isClosed && (
              <IconButton
                icon={Trash2}
                label={t("removePart")}
                className="-ms-1.5 w-6!"
                onClick={() => set(terms.toSpliced(index, 1))}
              />
            )}
          </div>
        );
      })}
      {!isEmpty && !isClosed && (
        <IconButton
          icon={Plus}
          variant="secondary"
          label={t("addPart")}
          className="border-dashed text-muted"
          onClick={() => add(signsAfter(typeOf, terms)[0] ?? "&")}
        />
      )}
    </div>
  );
}
