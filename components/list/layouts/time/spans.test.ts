import { describe, expect, it } from "vitest";
import { canShow, periodOf, turned, weeksOfMonth } from "./periods";
import { daysIn, type Grip, shifted, type Span, spanOf, touches, valuesAt, wholeDays } from "./spans";
import { atLeast, stack } from "./stacking";
import { DAY, dayAt, HOUR, minuteOf } from "./wall-clock";

const dates = {
  start: "s",
  end: "e",
  timeZone: "Europe/Warsaw",
  inclusiveEnd: true,
  openEnded: false,
  startHasTime: false,
  endHasTime: false,
};
const nights = { ...dates, inclusiveEnd: false, openEnded: true };
const times = { ...dates, inclusiveEnd: false, startHasTime: true, endHasTime: true };

const days = (span: Span) => daysIn(span).map(dayAt);
const daysOf = (s: string, e: string | null, dating = dates) => days(wholeDays(spanOf({ s, e }, dating)!));
const drag = (grip: Grip, minutes: number, s: string, e: string | null, dating = dates, step = DAY) =>
  shifted({ s, e }, { grip, minutes, step }, dating);

describe("a record's days", () => {
  it("take the last one as the rule says, in any time zone", () => {
    expect(daysOf("2026-03-10", "2026-03-11", { ...dates, timeZone: "Pacific/Honolulu" })).toEqual([
      "2026-03-10",
      "2026-03-11",
    ]);
    expect(daysOf("2026-03-10", "2026-03-11", nights)).toEqual(["2026-03-10"]);
  });

  it("are at least its first", () => {
    for (const end of [null, "2026-03-10", "2026-01-01"]) {
      expect(daysOf("2026-03-10", end)).toEqual(["2026-03-10"]);
    }
    expect(daysOf("2026-03-10", "2026-03-10", nights)).toEqual(["2026-03-10"]);
    expect(spanOf({ s: "2026-03-10", e: null }, nights)?.to).toBe(Infinity);
    expect(spanOf({ s: null, e: "2026-03-10" }, dates)).toBeUndefined();
  });

  it("are those of the reader's clock, and stop before a midnight at the end", () => {
    const call = ["2026-03-01T22:00:00Z", "2026-03-01T23:00:00Z"] as const;
    expect(daysOf(...call, times)).toEqual(["2026-03-01"]);
    expect(daysOf(...call, { ...times, timeZone: "Asia/Tokyo" })).toEqual(["2026-03-02"]);
    expect(daysOf(...call, { ...times, timeZone: "Europe/London" })).toEqual(["2026-03-01"]);
  });

  it("reach into a month from before it", () => {
    const march = periodOf("month", "2026-03-15", "en");
    expect(touches(spanOf({ s: "2025-12-01", e: "2026-03-01" }, dates)!, march)).toBe(true);
    expect(touches(spanOf({ s: "2025-12-01", e: "2026-03-01" }, nights)!, march)).toBe(false);
    expect(touches(spanOf({ s: "2026-02-28T23:00:00Z", e: null }, times)!, march)).toBe(true);
  });
});

describe("a drag", () => {
  it("keeps a stay's times of day across a change of the clocks", () => {
    expect(drag("whole", 7 * DAY, "2026-03-21T14:00:00Z", "2026-03-23T10:00:00Z", times)).toEqual({
      s: "2026-03-28T14:00:00.000Z",
      e: "2026-03-30T09:00:00.000Z",
    });
  });

  it("keeps a meeting's length, also in an hour that is skipped or repeated", () => {
    expect(drag("whole", DAY, "2026-03-28T01:30:00Z", "2026-03-28T02:00:00Z", times)).toEqual({
      s: "2026-03-29T01:30:00.000Z",
      e: "2026-03-29T02:00:00.000Z",
    });
    expect(drag("whole", DAY, "2026-10-25T00:45:00Z", "2026-10-25T01:15:00Z", times)).toEqual({
      s: "2026-10-26T01:45:00.000Z",
      e: "2026-10-26T02:15:00.000Z",
    });
  });

  it("changes only the end that is held, and never past the other", () => {
    expect(drag("end", 2 * DAY, "2026-03-10", "2026-03-12")).toEqual({ e: "2026-03-14" });
    expect(drag("end", -9 * DAY, "2026-03-10", "2026-03-12")).toEqual({ e: "2026-03-10" });
    expect(drag("end", -9 * DAY, "2026-03-10", "2026-03-12", nights)).toEqual({ e: "2026-03-11" });
    expect(drag("start", 9 * DAY, "2026-03-10", "2026-03-12")).toEqual({ s: "2026-03-12" });
    expect(drag("end", -DAY, "2026-03-10", "2026-03-10")).toEqual({});
    expect(drag("end", -5 * HOUR, "2026-03-10T08:00:00Z", "2026-03-10T09:00:00Z", times, 15)).toEqual({
      e: "2026-03-10T08:15:00.000Z",
    });
  });

  it("leaves an end in the year 9999 where it is", () => {
    expect(drag("whole", DAY, "2026-03-10", "9999-12-31")).toEqual({ s: "2026-03-11" });
    expect(drag("end", DAY, "2026-03-10", "9999-12-31")).toEqual({});
  });

  it("gives an end only to a record that is lengthened", () => {
    expect(drag("whole", DAY, "2026-03-10", null)).toEqual({ s: "2026-03-11" });
    expect(drag("end", DAY, "2026-03-10", null)).toEqual({ e: "2026-03-11" });
    expect(drag("end", 2 * DAY, "2026-03-10", null, nights)).toEqual({ e: "2026-03-12" });
  });
});

it("gives a new record one day, or one hour", () => {
  const day = minuteOf("2026-03-29");
  expect(valuesAt(day, undefined, dates)).toEqual({ s: "2026-03-29", e: "2026-03-29" });
  expect(valuesAt(day, undefined, nights)).toEqual({ s: "2026-03-29", e: "2026-03-30" });
  expect(valuesAt(day, undefined, times)).toEqual({
    s: "2026-03-29T07:00:00.000Z",
    e: "2026-03-29T08:00:00.000Z",
  });
  expect(valuesAt(day, 2 * HOUR, times)).toEqual({
    s: "2026-03-29T01:00:00.000Z",
    e: "2026-03-29T02:00:00.000Z",
  });
});

it("begins a week on the reader's first weekday", () => {
  const first = (tag: string) => days(periodOf("week", "2026-03-11", tag))[0];
  expect(["en-US", "en-GB", "de", "ar-EG"].map(first)).toEqual([
    "2026-03-08",
    "2026-03-09",
    "2026-03-09",
    "2026-03-07",
  ]);
  expect(days(weeksOfMonth("2026-03-11", "de"))).toHaveLength(42);
  expect(days(weeksOfMonth("2026-02-11", "en-US"))).toHaveLength(28);
  expect(turned("month", "2026-01-31", 1)).toBe("2026-02-28");
  expect(["2026-02-30", "9999-12-31", "soon"].some(canShow)).toBe(false);
});

it("stacks what overlaps, and nothing else", () => {
  const spans = [
    [0, 2],
    [0, 5],
    [2, 4],
    [3, 4],
    [5, 6],
  ].map(([from = 0, to = 0]) => ({ from, to }));
  expect(
    stack(spans, (span) => span).map(({ item, level, levels }) => [item.from, item.to, level, levels]),
  ).toEqual([
    [0, 5, 0, 3],
    [0, 2, 1, 3],
    [2, 4, 1, 3],
    [3, 4, 2, 3],
    [5, 6, 0, 1],
  ]);
  expect(atLeast(30, { from: 95, to: 95 }, { from: 0, to: 100 })).toEqual({ from: 70, to: 100 });
});
