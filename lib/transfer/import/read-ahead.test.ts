import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { readAhead } from "./read-ahead";

async function* counting(events: string[], failsAt = 0) {
  try {
    for (const item of [1, 2, 3]) {
      if (item === failsAt) throw new Error("broken");
      events.push(`made ${item}`);
      yield item;
    }
  } finally {
    await setImmediate();
    events.push("closed");
  }
}

it("keeps one item ahead, and has closed the source when the reader stops", async () => {
  const events: string[] = [];
  for await (const item of readAhead(counting(events))) {
    await setImmediate();
    events.push(`used ${item}`);
    break;
  }
  expect(events).toEqual(["made 1", "made 2", "used 1", "closed"]);
});

it("gives every item before a failure, and then throws it", async () => {
  const used: number[] = [];
  const read = async () => {
    for await (const item of readAhead(counting([], 3))) used.push(await setImmediate(item));
  };
  await expect(read()).rejects.toThrow("broken");
  expect(used).toEqual([1, 2]);
});
