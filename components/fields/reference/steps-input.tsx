"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { sameJson, stringifyJson } from "@/lib/json";
import type { RecordLink } from "@/lib/problems";
import type { StepOption } from "@/lib/records/forms/choices";
import type { FieldView } from "@/lib/records/describe/field-view";
import { useViewerLocale } from "../../locale";
import { refusalToast } from "../../refusal-toast";
import { Select } from "../../ui/controls";
import type { InputProps, Picker } from "../field-ui";
import { chosenIn, type PickerDraft } from "./unchosen";

interface StepProps {
  step: FieldView;
  /** The values of the steps before it, or undefined while one of those is not chosen. */
  before: unknown[] | undefined;
  /** Undefined while nothing is chosen. Null selects the records in which this step's field is empty. */
  value: unknown;
  picker: Picker | undefined;
  control: Partial<InputProps<never>["control"]>;
  onPick(option: StepOption | undefined): void;
}

function Step({ step, before, value, picker, control, onPick }: StepProps): ReactNode {
  const locale = useViewerLocale();
  const t = useTranslations("common");
  const question = before && stringifyJson(before);
  const [loaded, setLoaded] = useState<{ question?: string; options: StepOption[] }>({ options: [] });
  // Asked again on each visit, because the rest of the form may have changed what is offered.
  const [visits, setVisits] = useState(0);
  const load = useEffectEvent(async (signal: AbortSignal) => {
    try {
      if (before) setLoaded({ question, options: (await picker?.steps?.load(before, signal)) ?? [] });
    } catch (error) {
      if (!signal.aborted) refusalToast(error);
    }
  });
  useEffect(() => {
    const asking = new AbortController();
    void Promise.resolve().then(() => load(asking.signal));
    return () => asking.abort();
  }, [question, visits]);

  const offered = loaded.question === question ? loaded.options : [];
  const options =
    value === undefined || offered.some((option) => sameJson(option.value, value))
      ? offered
      : [{ value }, ...offered];
  const place = value === undefined ? -1 : options.findIndex((option) => sameJson(option.value, value));
  return (
    <Select
      {...control}
      aria-labelledby={undefined}
      aria-label={step.label}
      className="flex-1"
      disabled={!before}
      value={place}
      onFocus={() => setVisits(visits + 1)}
      onChange={({ target }) => onPick(options[Number(target.value)])}
    >
      <option value={-1}>{`${step.label}…`}</option>
      {options.map((option, index) => (
        <option key={index} value={index} suppressHydrationWarning>
          {option.value === null
            ? t("empty")
            : fieldTypes[step.valueType].format(option.value, step.settings, locale)}
        </option>
      ))}
    </Select>
  );
}

/** Picks one reference through cascading selects: each offers only the values that fit the earlier ones. */
export default function StepsInput({
  field,
  value: draft,
  onChange,
  control,
  picker,
}: InputProps<PickerDraft<RecordLink | null>>): ReactNode {
  const value = chosenIn(draft);
  const [picked, setPicked] = useState<{ values: unknown[]; id: string | undefined }>();
  const chosen =
    picked && picked.id === value?.id ? picked.values : value ? (picker?.steps?.current ?? []) : [];
  const pick = (index: number, option: StepOption | undefined): void => {
    const values = [...chosen.slice(0, index), ...(option ? [option.value] : [])];
    setPicked({ values, id: option?.record?.id });
    onChange(option?.record ?? (values.length > 0 ? { typed: "", chosen: null } : null));
  };
  const steps = field.steps ?? [];
  const next = Math.min(chosen.length, steps.length - 1);
  return (
    <div role="group" aria-labelledby={control["aria-labelledby"]} className="flex gap-1.5">
      {steps.map((step, index) => (
        <Step
          key={step.id}
          step={step}
          before={index <= chosen.length ? chosen.slice(0, index) : undefined}
          value={chosen[index]}
          picker={picker}
          control={index === next ? control : {}}
          onPick={(option) => pick(index, option)}
        />
      ))}
    </div>
  );
}
