/** Periods that are counted from today by the formula itself, so that a saved filter stays current. */

/** The first day, and the day after the last. */
type Bounds = [from: string | undefined, until: string | undefined];

const plus = (formula: string, amount: number): string =>
  amount === 0 ? formula : `${formula} ${amount < 0 ? "-" : "+"} ${Math.abs(amount)}`;

const FIRST_OF_MONTH = "today() - day(today()) + 1";

const day = (ahead: number): string => plus("today()", ahead);
const week = (ahead: number): string => plus("today() - weekday(today())", 1 + 7 * ahead);
const month = (ahead: number): string => (ahead ? `add_months(${FIRST_OF_MONTH}, ${ahead})` : FIRST_OF_MONTH);
const quarter = (ahead: number): string =>
  `add_months(${FIRST_OF_MONTH}, ${plus("3 * ceil(month(today()) / 3) - month(today())", 3 * ahead - 2)})`;
const year = (ahead: number): string => `add_months(${FIRST_OF_MONTH}, ${1 + 12 * ahead} - month(today()))`;

const whole = (start: (ahead: number) => string, ahead: number): Bounds => [start(ahead), start(ahead + 1)];

const BOUNDS = {
  today: whole(day, 0),
  yesterday: whole(day, -1),
  tomorrow: whole(day, 1),
  past7Days: [day(-6), day(1)],
  past30Days: [day(-29), day(1)],
  past12Months: [month(-11), month(1)],
  next7Days: [day(0), day(7)],
  next30Days: [day(0), day(30)],
  thisWeek: whole(week, 0),
  lastWeek: whole(week, -1),
  nextWeek: whole(week, 1),
  thisMonth: whole(month, 0),
  lastMonth: whole(month, -1),
  nextMonth: whole(month, 1),
  thisQuarter: whole(quarter, 0),
  lastQuarter: whole(quarter, -1),
  thisYear: whole(year, 0),
  lastYear: whole(year, -1),
  beforeToday: [undefined, day(0)],
  afterToday: [day(1), undefined],
} satisfies Record<string, Bounds>;

export type DatePreset = keyof typeof BOUNDS;

export const datePresets = Object.keys(BOUNDS) as DatePreset[];

/** Brackets keep the two bounds together, as one part of a filter. */
export function writePreset(key: string, preset: DatePreset): string {
  const [from, until] = BOUNDS[preset];
  if (!from) return `${key} < ${until}`;
  return until ? `(${key} >= ${from} and ${key} < ${until})` : `${key} >= ${from}`;
}
