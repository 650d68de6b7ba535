"use client";

import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { isCronLine } from "@/lib/schema/kinds/automations";
import { nextTick } from "@/lib/workflows/schedules/ticks";
import { useViewerLocale } from "../../locale";
import { CheckboxRow, Input, Select } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import {
  INTERVALS,
  MONDAY_MORNING,
  type Period,
  periods,
  range,
  readSchedule,
  type Schedule,
  writeSchedule,
} from "./schedule";
import { useScheduleWords } from "./use-schedule-words";

const SHOWN_TIMES = 3;
const CRON = "cron";

function nextTimes(line: string, timeZone: string): Date[] {
  const times: Date[] = [];
  while (times.length < SHOWN_TIMES) {
    const next = nextTick(line, timeZone, times.at(-1) ?? new Date());
    if (!next) break;
    times.push(next);
  }
  return times;
}

function NextTimes({ line }: { line: string }): ReactNode {
  const t = useTranslations("workflow.schedule");
  const { tag } = useViewerLocale();
  const { timeZone } = useDesigner().catalog;
  const format = new Intl.DateTimeFormat(tag, { dateStyle: "full", timeStyle: "short", timeZone });
  const title = t("next", { zone: timeZone.replaceAll("_", " ") });
  return (
    <div className="rounded-lg bg-panel px-3 py-2 text-xs">
      <p className="text-muted">{title}</p>
      <ul aria-label={title} className="tabular-nums">
        {nextTimes(line, timeZone).map((time) => (
          <li key={time.getTime()}>{format.format(time)}</li>
        ))}
      </ul>
    </div>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: readonly Value[];
  nameOf(value: Value): string;
  onChange(value: Value): void;
}

function Choice<Value extends string | number>({
  label,
  value,
  options,
  nameOf,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  return (
    <Labelled label={label}>
      {(control) => (
        <Select
          {...control}
          value={value}
          onChange={({ target }) => onChange(options[target.selectedIndex] ?? value)}
        >
          {options.map((option) => (
            <option key={option} value={option}>
              {nameOf(option)}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

function PeriodControls({
  value,
  onChange,
}: {
  value: Schedule;
  onChange(schedule: Schedule): void;
}): ReactNode {
  const t = useTranslations("workflow.schedule");
  const format = useFormatter();
  const words = useScheduleWords();
  const { period, interval, minute, hour, weekdays, day, month } = value;
  const set = (change: Partial<Schedule>): void => onChange({ ...value, ...change });
  const isFrequent = period === "minutes" || period === "hours";
  const toggle = (toggled: number): void => {
    const chosen = range(1, 7).filter((weekday) => weekdays.includes(weekday) !== (weekday === toggled));
    if (chosen.length > 0) set({ weekdays: chosen });
  };
  return (
    <>
      {isFrequent && (
        <Choice
          label={t("interval")}
          value={interval}
          options={INTERVALS[period]}
          nameOf={(count) =>
            format.number(count, { style: "unit", unit: period.slice(0, -1), unitDisplay: "long" })
          }
          onChange={(count) => set({ interval: count })}
        />
      )}
      {period === "hours" && (
        <Choice
          label={t("minute")}
          value={minute}
          options={range(0, 59)}
          nameOf={(one) => format.number(one)}
          onChange={(at) => set({ minute: at })}
        />
      )}
      {period === "year" && (
        <Choice
          label={t("month")}
          value={month}
          options={range(1, 12)}
          nameOf={words.month}
          onChange={(at) => set({ month: at })}
        />
      )}
      {(period === "month" || period === "year") && (
        <Choice<Schedule["day"]>
          label={t("day")}
          value={day}
          options={[...range(1, 31), "last"]}
          nameOf={(one) => (one === "last" ? t("last") : format.number(one))}
          onChange={(at) => set({ day: at })}
        />
      )}
      {!isFrequent && (
        <Labelled label={t("time")}>
          {(control) => (
            <Input
              {...control}
              type="time"
              required
              defaultValue={[hour, minute].map((part) => String(part).padStart(2, "0")).join(":")}
              onChange={({ target: { valueAsDate: time } }) =>
                time && set({ hour: time.getUTCHours(), minute: time.getUTCMinutes() })
              }
            />
          )}
        </Labelled>
      )}
      {period === "week" && (
        <div role="group" aria-label={t("weekdays")} className="flex basis-full flex-wrap gap-x-4">
          {range(1, 7).map((weekday) => (
            <CheckboxRow
              key={weekday}
              aria-label={words.weekday(weekday)}
              checked={weekdays.includes(weekday)}
              onChange={() => toggle(weekday)}
            >
              {words.weekday(weekday, "short")}
            </CheckboxRow>
          ))}
        </div>
      )}
      {period === "month" && Number(day) > 28 && (
        <p className="basis-full text-xs text-muted">{t("shortMonths")}</p>
      )}
    </>
  );
}

interface ScheduleControlsProps {
  /** A cron line. */
  value: string;
  error?: string;
  onChange(line: string): void;
}

export function ScheduleControls({ value: line, error, onChange }: ScheduleControlsProps): ReactNode {
  const t = useTranslations("workflow.schedule");
  const [schedule, setSchedule] = useState(() => readSchedule(line));
  const change = (changed: Schedule): void => {
    setSchedule(changed);
    onChange(writeSchedule(changed));
  };
  const choose = (period: Period | typeof CRON): void => {
    if (period === CRON) return setSchedule(undefined);
    const before = schedule ?? readSchedule(line) ?? MONDAY_MORNING;
    change(
      before.period === period ? before : { ...before, period, interval: period === "minutes" ? 15 : 1 },
    );
  };
  return (
    <>
      <div className="flex flex-wrap items-start gap-2">
        <Choice<Period | typeof CRON>
          label={t("repeat")}
          value={schedule?.period ?? CRON}
          options={[...periods, CRON]}
          nameOf={(period) => t(`periods.${period}`)}
          onChange={choose}
        />
        {schedule ? (
          <PeriodControls value={schedule} onChange={change} />
        ) : (
          <Labelled label={t("line")} help={t("lineHelp")} error={error} className="grow basis-48">
            {(control) => (
              <Input
                {...control}
                dir="ltr"
                spellCheck={false}
                className="font-mono text-xs"
                value={line}
                onChange={({ target }) => onChange(target.value)}
              />
            )}
          </Labelled>
        )}
      </div>
      {schedule && error && (
        <p role="alert" className="text-xs text-danger">
          {t("noSuchDay")}
        </p>
      )}
      {isCronLine(line.trim()) && <NextTimes line={line.trim()} />}
    </>
  );
}
