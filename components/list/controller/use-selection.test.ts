// @vitest-environment happy-dom
import { act, renderHook } from "@testing-library/react";
import { expect, test } from "vitest";
import { useSelection } from "./use-selection";

const pageOf = (ids: string, rest = {}): any => ({
  items: [...ids].map((id) => ({ id })),
  count: { value: 10, exact: true },
  next: "cursor",
  ...rest,
});

function selecting(page = pageOf("abcd"), query: any = {}) {
  const { result, rerender } = renderHook((props) => useSelection(props.page, props.query), {
    initialProps: { page, query },
  });
  return { result, show: (next: any, changed = {}) => rerender({ page: next, query: changed }) };
}

test("a range starts at the row that was ticked last, wherever others' saves have moved it", () => {
  const { result, show } = selecting();
  act(() => result.current.toggle(1));
  show(pageOf("xabcd"));
  act(() => result.current.toggle(4, true));
  expect(result.current.ticked).toEqual({ ids: ["b", "c", "d"] });
});

test("a row that has left the page is no longer ticked", () => {
  const { result, show } = selecting();
  act(() => result.current.tick(0, 1));
  show(pageOf("bcd"));
  expect(result.current).toMatchObject({ ticked: { ids: ["b"] }, count: 1 });
});

test("single ticks are dropped with their page", () => {
  const { result, show } = selecting();
  act(() => result.current.tick(0));
  show(pageOf("efgh"), { cursor: "second" });
  show(pageOf("abcd"));
  expect(result.current.ticked).toEqual({ ids: [] });
});

test("all that match stay ticked across pages, until the filter changes", () => {
  const { result, show } = selecting();
  act(() => result.current.widen());
  expect(result.current).toMatchObject({ isWholePage: true, count: 4 });
  act(() => result.current.widen());
  act(() => result.current.toggle(2));
  show(pageOf("efgh"), { cursor: "second" });
  expect(result.current).toMatchObject({ ticked: { except: ["c"] }, count: 9 });

  show(pageOf("ef"), { filter: "paid" });
  expect(result.current.ticked).toEqual({ ids: [] });
});

test("all that match are not counted from an estimate", () => {
  const { result } = selecting(pageOf("ab", { count: { value: 50_000, exact: false } }));
  act(() => result.current.widen());
  act(() => result.current.widen());
  expect(result.current).toMatchObject({ ticked: { except: [] }, count: undefined });
});
