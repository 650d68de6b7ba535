import { expect, it, vi } from "vitest";
import { cachedByArguments } from "./intl";

it("makes one result for each list of arguments, and tells lists apart that read alike", () => {
  const make = vi.fn((...args: unknown[]) => args);
  const cached = cachedByArguments(make);
  const lists = [[], [undefined], [null], ["null"], [1], ["1"], ["a", "b"], ["a,b"], [{ a: 1 }], ['{"a":1}']];
  for (const args of [...lists, ...structuredClone(lists)]) expect(cached(...args)).toEqual(args);
  expect(make).toHaveBeenCalledTimes(lists.length);
});

it("forgets rather than grow without end", () => {
  const make = vi.fn((n: number) => n);
  const cached = cachedByArguments(make);
  for (let n = 0; n < 5_000; n += 1) cached(n);
  cached(0);
  expect(make).toHaveBeenCalledTimes(5_001);
});
