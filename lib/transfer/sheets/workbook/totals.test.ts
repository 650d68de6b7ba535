import { expect, test } from "vitest";
import { addsUpAbove } from "./totals";

test.each([
  ["SUM(C2:C9)", true],
  ["ROUND(SUM($C$2:$C$9), 2)", true],
  ["SUM(B2:D9)", true],
  ["SUBTOTAL(9,C2:C9)", true],
  ["SUBTOTAL(109,Orders[Net price])", true],
  ["C4+C9", true],
  ["SUM(A10:B10)", false],
  ["SUM(B$2:B10)", false],
  ["C9+B10", false],
  ["SUM(C9,B10)", false],
  ["C9+1", false],
  ["MAX(C$2:C9)+1", false],
  ["SUM(March!C2:C9)", false],
  ["SUM(Orders[[#This Row],[Net]:[Tax]])", false],
])("%s in C10 is a total: %s", (formula, expected) => {
  expect(addsUpAbove(formula, 10, 2)).toBe(expected);
});
