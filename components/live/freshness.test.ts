import { afterEach, expect, test, vi } from "vitest";
import { isFresh, notePoll, noteWrite } from "./freshness";

afterEach(() => void vi.useRealTimers());

test("only a recent poll that began after the last write, and was answered, vouches for what is watched", () => {
  vi.useFakeTimers();
  expect(isFresh()).toBe(false);
  const begun = performance.now();
  notePoll(begun, true);
  expect(isFresh()).toBe(true);

  vi.advanceTimersByTime(10);
  noteWrite();
  notePoll(begun, true);
  expect(isFresh()).toBe(false);

  vi.advanceTimersByTime(10);
  notePoll(performance.now(), true);
  expect(isFresh()).toBe(true);
  vi.advanceTimersByTime(3_000);
  expect(isFresh()).toBe(false);

  notePoll(performance.now(), false);
  expect(isFresh()).toBe(false);
});
