import { Cron } from "croner";
import { describe, expect, it } from "vitest";
import { catalog, scopeOf } from "../../conditions/conditions.fixtures";
import { typesIn } from "../../conditions/values/types";
import { readMoment, writeMoment } from "./moment";
import { readSchedule, writeSchedule } from "./schedule";

const times = (line: string) => new Cron(line, { timezone: "UTC" }).nextRuns(30, "2026-01-01T00:00:00Z");

describe("a cron line", () => {
  it.each([
    ["* * * * *", { period: "minutes", interval: 1 }],
    ["*/15 * * * *", { period: "minutes", interval: 15 }],
    ["5 * * * *", { period: "hours", interval: 1, minute: 5 }],
    ["0 */6 * * *", { period: "hours", interval: 6 }],
    ["30 07 * * *", { period: "day", hour: 7, minute: 30 }],
    ["0 8 * * 1", { period: "week", weekdays: [1] }],
    ["0 8 * * mon-wed,Sat", { period: "week", weekdays: [1, 2, 3, 6] }],
    ["0 8 * * 0,5-7", { period: "week", weekdays: [5, 6, 7] }],
    ["0 0 L * *", { period: "month", day: "last", hour: 0 }],
    ["0 9 29 2 *", { period: "year", day: 29, month: 2 }],
  ])("%s is read, and written back with the same times", (line, expected) => {
    const schedule = readSchedule(line);
    expect(schedule).toMatchObject(expected);
    expect(times(writeSchedule(schedule!))).toEqual(times(line));
  });

  it.each([
    "*/7 * * * *",
    "* 8 * * *",
    "0 8,17 * * *",
    "0 8 1 * 1",
    "0 8 * 1 *",
    "0 8 * * 1#2",
    "0 8 * * 5-1",
    "0 24 * * *",
    "0 8 * * * *",
    "@daily",
    "",
  ])("%j stays a line", (line) => expect(readSchedule(line)).toBeUndefined());
});

describe("a moment", () => {
  it.each([
    ["at", "at", "at"],
    ["at - hours(2)", "2 hours before", "at - hours(2)"],
    ["at + minutes(30)", "30 minutes after", "at + minutes(30)"],
    ["at - days(3)", "3 days before", "add_days(at, -3)"],
    ["add_days(at, 3)", "3 days after", "add_days(at, 3)"],
    ["add_days(project.due, -1)", "1 days before", "project.due - 1"],
    ["project.due + 7", "7 days after", "project.due + 7"],
    ["datetime(project.due) + hours(8)", "8 hours after", "datetime(project.due) + hours(8)"],
  ])("%s is read as %s", (formula, words, written) => {
    const scope = scopeOf("task");
    const moment = readMoment(formula, scope)!;
    expect(moment.side === "at" ? "at" : `${moment.amount} ${moment.unit} ${moment.side}`).toBe(words);
    expect(writeMoment(moment)).toBe(written);
    expect(typesIn(catalog, scope)(written)?.kind).toMatch(/^date/);
  });

  it.each([
    "at - 2",
    "at + took",
    "at - hours(points)",
    "at - hours(1.5)",
    "add_months(at, 1)",
    "points + 1",
    "at +",
  ])("%s stays a formula", (formula) => expect(readMoment(formula, scopeOf("task"))).toBeUndefined());
});
