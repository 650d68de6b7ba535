"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { type AutomationEvent, automationEvents } from "@/lib/models/automations";
import type { Model } from "@/lib/models/definitions";
import { CheckboxRow, Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import type { CheckedChange } from "../editing/use-checked-change";
import { nameOfTrigger, type Trigger, type TriggerName, triggers } from "./automations";
import { MomentControls } from "./moment-controls";
import { ScheduleControls } from "./schedule-controls";

interface TriggerControlsProps {
  model: Model;
  value: Trigger;
  check: CheckedChange;
  /** Gives all three properties, two of them undefined. */
  onChange(trigger: Trigger): void;
}

const NONE: Trigger = { on: undefined, at: undefined, every: undefined };

export function TriggerControls({ model, value, check, onChange }: TriggerControlsProps): ReactNode {
  const t = useTranslations("workflow.automations");
  const name = nameOfTrigger(value);
  const { on = [], at, every } = value;
  // A look at another kind of trigger loses nothing.
  const [left, setLeft] = useState<Partial<Record<TriggerName, Trigger>>>({});
  const set = (trigger: Trigger): void => onChange({ ...NONE, ...trigger });
  const choose = (chosen: TriggerName): void => {
    setLeft({ ...left, [name]: { on: value.on, at, every } });
    set(left[chosen] ?? triggers[chosen]);
  };
  const toggle = (toggled: AutomationEvent): void =>
    set({ on: automationEvents.filter((event) => on.includes(event) !== (event === toggled)) });
  const error = check.problemAt("on") && t(name === "every" ? "scheduleMissing" : "eventMissing");
  return (
    <div className="space-y-3">
      <Labelled label={t("when")} help={name === "match" && t("matchHelp")} error={error}>
        {(control) => (
          <Select {...control} value={name} onChange={({ target }) => choose(target.value as TriggerName)}>
            {(Object.keys(triggers) as TriggerName[]).map((one) => (
              <option key={one} value={one}>
                {t(`triggers.${one}`)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      {name === "write" && (
        <div role="group" aria-label={t("triggers.write")} className="flex flex-wrap gap-x-4">
          {automationEvents
            .filter((event) => event !== "match" || on.includes(event))
            .map((event) => (
              <CheckboxRow key={event} checked={on.includes(event)} onChange={() => toggle(event)}>
                {t(`events.${event}`)}
              </CheckboxRow>
            ))}
        </div>
      )}
      {at !== undefined && (
        <MomentControls
          model={model}
          value={at}
          problem={check.problemAt("at")}
          onChange={(formula) => set({ at: formula })}
        />
      )}
      {every !== undefined && (
        <ScheduleControls
          value={every}
          error={check.problemAt("every")?.message}
          onChange={(line) => set({ every: line })}
        />
      )}
    </div>
  );
}
