/** The cron lines that the designer has controls for. */

export const periods = ["minutes", "hours", "day", "week", "month", "year"] as const;

export type Period = (typeof periods)[number];

/** It has every period's settings, so that they outlast a change of period. */
export interface Schedule {
  period: Period;
  /** Of minutes or hours. It divides an hour or a day, so that all gaps are equal. */
  interval: number;
  minute: number;
  hour: number;
  /** Monday is 1, and Sunday is 7. */
  weekdays: number[];
  day: number | "last";
  month: number;
}

export const INTERVALS = { minutes: [1, 2, 5, 10, 15, 20, 30], hours: [1, 2, 3, 4, 6, 8, 12] };

export const MONDAY_MORNING: Schedule = {
  period: "week",
  interval: 1,
  minute: 0,
  hour: 8,
  weekdays: [1],
  day: 1,
  month: 1,
};

export const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);

export function writeSchedule({ period, interval, minute, hour, weekdays, day, month }: Schedule): string {
  const step = interval === 1 ? "*" : `*/${interval}`;
  const date = day === "last" ? "L" : day;
  return {
    minutes: `${step} * * * *`,
    hours: `${minute} ${step} * * *`,
    day: `${minute} ${hour} * * *`,
    week: `${minute} ${hour} * * ${weekdays.map((weekday) => weekday % 7).join()}`,
    month: `${minute} ${hour} ${date} * *`,
    year: `${minute} ${hour} ${date} ${month} *`,
  }[period];
}

function numberIn(part: string, from: number, to: number): number | undefined {
  return /^\d+$/.test(part) && Number(part) >= from && Number(part) <= to ? Number(part) : undefined;
}

function intervalIn(part: string, allowed: number[]): number | undefined {
  return part === "*" ? 1 : allowed.find((interval) => part === `*/${interval}`);
}

const WEEKDAY_NAMES = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

function weekdaysIn(part: string): number[] | undefined {
  const numbered = WEEKDAY_NAMES.reduce((text, name, index) => text.replaceAll(name, String(index)), part);
  const spans = numbered.split(",").map((span) => {
    const [, from, to = from] = /^([0-7])(?:-([0-7]))?$/.exec(span) ?? [];
    return from ? range(Number(from), Number(to)) : [];
  });
  if (spans.some((span) => span.length === 0)) return undefined;
  return range(1, 7).filter((weekday) => spans.flat().some((one) => (one || 7) === weekday));
}

/** Undefined for a line that no period can express. */
export function readSchedule(line: string): Schedule | undefined {
  const parts = line.trim().toUpperCase().split(/\s+/);
  const [minutes = "", hours = "", days = "", months = "", daysOfWeek = ""] = parts;
  const [minute, hour] = [numberIn(minutes, 0, 59), numberIn(hours, 0, 23)];
  const day = days === "L" ? "last" : numberIn(days, 1, 31);
  const readings: Record<string, Partial<Schedule>[]> = {
    "* * *": [
      { period: "day", minute, hour },
      { period: "hours", minute, interval: intervalIn(hours, INTERVALS.hours) },
      { period: "minutes", interval: hours === "*" ? intervalIn(minutes, INTERVALS.minutes) : undefined },
    ],
    "* * x": [{ period: "week", minute, hour, weekdays: weekdaysIn(daysOfWeek) }],
    "x * *": [{ period: "month", minute, hour, day }],
    "x x *": [{ period: "year", minute, hour, day, month: numberIn(months, 1, 12) }],
  };
  const shape = parts.slice(2).map((part) => (part === "*" ? part : "x"));
  const read = readings[shape.join(" ")]?.find((one) =>
    Object.values(one).every((part) => part !== undefined),
  );
  return read && { ...MONDAY_MORNING, ...read };
}
