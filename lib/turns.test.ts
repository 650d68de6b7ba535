import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { Turns } from "./turns";

test("light work runs together, heavy work runs alone, and nothing overtakes it", async () => {
  const turns = new Turns(10);
  const running = new Map<number, () => void>();
  for (const weight of [4, 5, 12, 1]) void turns.take(weight).then((end) => running.set(weight, end));
  for (const expected of [[4, 5], [12], [1]]) {
    await setImmediate();
    expect([...running.keys()]).toEqual(expected);
    for (const end of running.values()) end();
    running.clear();
  }
});
