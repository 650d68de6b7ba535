import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Turns } from "./turns";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Queues pieces of work that go on until they are ended. */
function queue(turns: Turns, count: number) {
  const begun: number[] = [];
  const endings: { finish(): void; fail(): void }[] = [];
  const outcomes = Array.from({ length: count }, (_, index) =>
    turns
      .run(
        () =>
          new Promise((finish, reject) => {
            begun.push(index);
            endings[index] = { finish, fail: () => reject(new Error("broken")) };
          }),
      )
      .catch((error) => error.message),
  );
  return { begun, endings, outcomes };
}

it("lets the rest begin in order, as work ends or fails", async () => {
  const { begun, endings, outcomes } = queue(new Turns(2, 100), 5);
  await vi.advanceTimersByTimeAsync(0);
  expect(begun).toEqual([0, 1]);
  endings[1].finish();
  endings[0].fail();
  await vi.advanceTimersByTimeAsync(0);
  expect(begun).toEqual([0, 1, 2, 3]);
  expect(await outcomes[0]).toBe("broken");
});

it("stops counting slow work, and does not hand its turn on twice", async () => {
  const { begun, endings } = queue(new Turns(1, 100), 3);
  await vi.advanceTimersByTimeAsync(100);
  expect(begun).toEqual([0, 1]);
  endings[0].finish();
  await vi.advanceTimersByTimeAsync(0);
  expect(begun).toEqual([0, 1]);
});
