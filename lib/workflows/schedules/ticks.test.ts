import { expect, test } from "vitest";
import { nextTick, tickInNewZone } from "./ticks";

function ticks(line: string, from: string, count: number) {
  let tick = new Date(from);
  return Array.from({ length: count }, () =>
    (tick = nextTick(line, "Europe/Warsaw", tick)!).toISOString().slice(5, 16),
  );
}

test.each([
  ["30 2 * * *", "2027-03-27T12:00Z", ["03-28T01:00", "03-29T00:30"]],
  ["30 2 * * *", "2027-10-30T12:00Z", ["10-31T00:30", "11-01T01:30"]],
  ["30 2 * * *", "2027-10-31T01:10Z", ["11-01T01:30"]],
  ["30 2,14 * * *", "2027-03-27T20:00Z", ["03-28T01:00", "03-28T12:30"]],
  ["30 2,14 * * *", "2027-10-30T20:00Z", ["10-31T00:30", "10-31T13:30"]],
  ["30 * * * *", "2027-03-27T23:00Z", ["03-27T23:30", "03-28T00:30", "03-28T01:30", "03-28T02:30"]],
  ["30 * * * *", "2027-10-30T23:00Z", ["10-30T23:30", "10-31T00:30", "10-31T01:30", "10-31T02:30"]],
  ["0 8 * * 1", "2027-03-20T00:00Z", ["03-22T07:00", "03-29T06:00"]],
])("%s from %s, across a change of the clocks", (line, from, expected) => {
  expect(ticks(line, from, expected.length)).toEqual(expected);
});

test.each([
  // Today's has run in Warsaw, and does not run again in New York's morning.
  ["0 8 * * *", "Europe/Warsaw", "America/New_York", "2027-01-05T07:00Z", "2027-01-05T13:00Z"],
  // Today's has not run, and its time has passed in Warsaw.
  ["0 8 * * *", "America/New_York", "Europe/Warsaw", "2027-01-04T13:00Z", "2027-01-04T07:00Z"],
  ["0 * * * *", "Europe/Warsaw", "America/New_York", "2027-01-04T11:00Z", "2027-01-04T11:00Z"],
  ["0 * * * *", "Europe/Warsaw", "Asia/Kolkata", "2027-01-04T11:00Z", "2027-01-04T10:30Z"],
  ["0 8 * * *", "Europe/Warsaw", "America/New_York", "2027-01-04T07:00Z", "2027-01-04T07:00Z"],
])("%s from %s to %s moves the tick of %s to %s", (line, from, to, tick, moved) => {
  expect(tickInNewZone(line, new Date(tick), { from, to }, new Date("2027-01-04T10:10Z"))).toEqual(
    new Date(moved),
  );
});
