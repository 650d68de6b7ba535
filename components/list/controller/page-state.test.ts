import { describe, expect, it } from "vitest";
import type { RecordList } from "@/lib/records/read";
import { type PageState, withKeptRecords, withNewerPage } from "./page-state";

const records = (ids: string, version = 1) =>
  [...ids].map((id) => ({ id, model: "jar", title: id, version, values: {} }));
const page = (ids: string, next: string | null = "more"): RecordList => ({
  items: records(ids),
  next,
  previous: null,
  last: next,
});
const shown = ({ page: { items }, keptIds }: PageState) => [
  items.map(({ id }) => id).join(""),
  keptIds.join(""),
];
const after = (before: string, newer: RecordList, inUse: string) =>
  withNewerPage({ page: page(before), keptIds: [] }, newer, (id) => inUse.includes(id));

describe("a page that others' saves change", () => {
  it("keeps only the records in use that have left it, where they stood", () => {
    expect(shown(after("bcde", page("xyzb"), "ce"))).toEqual(["xyzbce", "ce"]);
    expect(shown(after("abc", page("bcd"), "ab"))).toEqual(["abcd", "a"]);
    expect(shown(after("abc", page("xab"), ""))).toEqual(["xab", ""]);
  });

  it("keeps none when there is no other page", () => {
    expect(shown(after("abc", page("ab", null), "c"))).toEqual(["ab", ""]);
  });

  it("updates the kept records that still match, and drops the rest of those asked for", () => {
    const state = withKeptRecords(after("abcd", page("xyza"), "bcd"), ["a", "b", "c"], records("b", 2));
    expect(shown(state)).toEqual(["xyzabd", "bd"]);
    expect(state.page.items[4].version).toBe(2);
  });
});
