"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { hasDate } from "@/lib/fields/traits";
import { isUnfinished } from "@/lib/formula/error";
import { HOLE } from "@/lib/formula/syntax";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { endOf, type Path } from "../../conditions/condition";
import { MenuPicker } from "../../conditions/menu-picker";
import { iconOf, usePathMenu } from "../../conditions/use-path-menu";
import { useWords } from "../../conditions/use-words";
import { Input, Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { FormulaInput } from "../formula/formula-input";
import { useVocabulary } from "../formula/use-vocabulary";
import { isDateOnly, type Moment, readMoment, sides, units, writeMoment } from "./moment";

interface MomentControlsProps {
  model: Model;
  value: string;
  problem?: WordedProblem;
  onChange(formula: string): void;
}

/** A date of the record and a distance from it, or else any formula. */
export function MomentControls({ model, value, problem, onChange }: MomentControlsProps): ReactNode {
  const t = useTranslations("workflow.moment");
  const words = useWords();
  const scope = { vocabulary: useVocabulary(), subject: model.key };
  const pathMenu = usePathMenu(scope);
  const [moment, setMoment] = useState(() => readMoment(value, scope));
  if (!moment) {
    const simple = readMoment(value, scope);
    return (
      <>
        <FormulaInput
          label={t("label")}
          help={t("help")}
          subject={model}
          gives="value"
          result={{ key: "at", type: "datetime" }}
          value={value === HOLE ? "" : value}
          problem={problem}
          onChange={(formula = HOLE) => onChange(formula)}
        />
        {simple && (
          <button type="button" className="link block h-6 text-xs" onClick={() => setMoment(simple)}>
            {t("simple")}
          </button>
        )}
      </>
    );
  }

  const { path, side, amount, unit } = moment;
  const set = (change: Partial<Moment>): void => {
    setMoment({ ...moment, ...change });
    onChange(writeMoment({ ...moment, ...change }));
  };
  const accepts = (offered: Path): boolean =>
    hasDate(endOf(offered).valueType) && !offered[0].key.endsWith("()");
  const toFormula = (
    <button type="button" className="link -my-0.5 h-6 text-xs" onClick={() => setMoment(undefined)}>
      {t("formula")}
    </button>
  );
  return (
    <Labelled
      label={t("label")}
      aside={toFormula}
      help={path && isDateOnly(path) ? `${t("midnight")} ${t("help")}` : t("help")}
      error={problem && (isUnfinished(problem) ? t(path ? "amountMissing" : "dateMissing") : problem.message)}
    >
      {({ id, "aria-labelledby": labelledBy, "aria-describedby": describedBy }) => (
        <div
          id={id}
          role="group"
          aria-labelledby={labelledBy}
          aria-describedby={describedBy}
          className="flex flex-wrap gap-1.5"
        >
          {side !== "at" && (
            <>
              <Input
                aria-label={t("amount")}
                type="number"
                min={0}
                className="w-18 tabular-nums"
                value={amount}
                onChange={({ target }) => set({ amount: target.value })}
              />
              <Select
                aria-label={t("unit")}
                value={unit}
                onChange={({ target }) => set({ unit: target.value as Moment["unit"] })}
              >
                {units.map((name) => (
                  <option key={name} value={name}>
                    {t(`units.${name}`, { count: Number(amount) })}
                  </option>
                ))}
              </Select>
            </>
          )}
          <Select
            aria-label={t("side")}
            value={side}
            onChange={({ target }) => set({ side: target.value as Moment["side"] })}
          >
            {sides.map((name) => (
              <option key={name} value={name}>
                {t(`sides.${name}`)}
              </option>
            ))}
          </Select>
          <MenuPicker
            label={t("date")}
            text={path ? words.path(path) : t("chooseDate")}
            icon={path && iconOf(path)}
            isMuted={!path}
            menu={() => pathMenu({ accepts, onPick: (picked) => set({ path: picked }) })}
          />
        </div>
      )}
    </Labelled>
  );
}
