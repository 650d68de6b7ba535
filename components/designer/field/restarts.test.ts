import { expect, test } from "vitest";
import { readRestart, type Restart, TODAY, writeRestart } from "./restarts";

test.each<Restart>([
  { every: "year", lead: "", date: TODAY },
  { every: "month", lead: `"F" & 'V' & year(x)`, date: "issued_on" },
])("%j is read as it was written", (restart) => {
  expect(readRestart(writeRestart(restart))).toEqual(restart);
});

test("either kind of quote is read, and any other formula is left alone", () => {
  expect(readRestart("'FV/' & year(on) & '/'")).toEqual({ every: "year", lead: "FV/", date: "on" });
  for (const other of ["series & year(on) & '/'", "year(on) & '-'", "series"]) {
    expect(readRestart(other)).toBeUndefined();
  }
});
