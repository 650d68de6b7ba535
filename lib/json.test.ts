import fc from "fast-check";
import { expect, it } from "vitest";
import { digitsOf, JsonTooDeep, parseJson, sameJson, stringifyJson } from "./json";

it("agrees with JSON on whatever JSON does not round", () => {
  fc.assert(
    fc.property(fc.json(), (text) => {
      expect(stringifyJson(parseJson(text))).toBe(JSON.stringify(JSON.parse(text)));
    }),
  );
});

it("keeps every digit of a long number, and leaves digits in strings alone", () => {
  const text =
    '{"a":[12345678901234567890.123456789,9007199254740993,1e999],"b":"\\"12345678901234567890","c":0.5}';
  const parsed: any = parseJson(text);
  expect(digitsOf(parsed.a[0])).toBe("12345678901234567890.123456789");
  expect(parsed.c).toBe(0.5);
  expect(stringifyJson(parsed)).toBe(text);
});

it("refuses what is nested too deeply, and does not count brackets in strings", () => {
  expect(() => parseJson("[".repeat(100_000), 10)).toThrow(JsonTooDeep);
  expect(parseJson('["[[[["]', 1)).toEqual(["[[[["]);
});

it("compares without regard to the order of keys, and with regard to that of items", () => {
  expect(sameJson({ a: 1, b: [1, 2] }, { b: [1, 2], a: 1 })).toBe(true);
  expect(sameJson([1, 2], [2, 1])).toBe(false);
  expect(sameJson({}, [])).toBe(false);
  expect(sameJson({ a: null }, {})).toBe(false);
});
