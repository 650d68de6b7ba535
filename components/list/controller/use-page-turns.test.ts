// @vitest-environment happy-dom
import { renderHook } from "@testing-library/react";
import { expect, test, vi } from "vitest";
import { usePageTurns } from "./use-page-turns";

const FIRST = { next: "to 2" };
const SECOND = { previous: "to 1", next: "to 3" };

function turning(start: any, query: any = {}) {
  const update = vi.fn();
  const { result, rerender } = renderHook(
    ({ page, ...state }: any) => usePageTurns(page, { ...state, update }),
    { initialProps: { page: start, query, isLoading: false } },
  );
  return {
    update,
    turn: (turn: any) => result.current(turn),
    loading: (page: any, asked: any) => rerender({ page, query: asked, isLoading: true }),
    loaded: (page: any, asked: any) => rerender({ page, query: asked, isLoading: false }),
  };
}

test("a turn that is asked for while a page loads takes that page's cursor", () => {
  const { update, turn, loading, loaded } = turning(FIRST);
  turn("nextPage");
  loading(FIRST, { cursor: "to 2" });
  turn("nextPage");
  expect(update).toHaveBeenCalledTimes(1);
  loaded(SECOND, { cursor: "to 2" });
  expect(update.mock.calls).toEqual([[{ cursor: "to 2" }], [{ cursor: "to 3" }]]);
});

test("a new sort cancels a waiting turn", () => {
  const { update, turn, loading, loaded } = turning(FIRST);
  loading(FIRST, { cursor: "to 2" });
  turn("nextPage");
  loaded(FIRST, { sort: "name" });
  expect(update).not.toHaveBeenCalled();
});

test("a waiting turn survives an address that briefly shows the earlier sort", () => {
  const { update, turn, loading, loaded } = turning(FIRST);
  loading(FIRST, { sort: "name" });
  turn("nextPage");
  loading(FIRST, {});
  loaded(FIRST, { sort: "name" });
  expect(update.mock.calls).toEqual([[{ cursor: "to 2" }]]);
});

test("going back to the first page drops the cursor, so that new records show at its top", () => {
  const { update, turn, loading, loaded } = turning(SECOND, { cursor: "to 2" });
  turn("previousPage");
  loading(SECOND, { cursor: "to 1" });
  loaded(FIRST, { cursor: "to 1" });
  expect(update).toHaveBeenLastCalledWith({}, { replace: true });
});
