import { limits } from "@/lib/limits";

export interface Sorted {
  direction: "ascending" | "descending";
  /** From 1, where the list is sorted by several keys. */
  rank?: number;
}

const termsOf = (sort: string): string[] => sort.split(",").flatMap((term) => term.trim() || []);

/** How a sort such as `lid,-grams` orders by one key, if it does. */
export function sortedBy(sort: string, key: string): Sorted | undefined {
  const terms = termsOf(sort);
  const index = terms.findIndex((term) => term === key || term === `-${key}`);
  if (index < 0) return undefined;
  return {
    direction: terms[index] === key ? "ascending" : "descending",
    rank: terms.length > 1 ? index + 1 : undefined,
  };
}

/** The sort after a click on a heading: ascending, then descending, then without it. */
export function toggleSort(sort: string, key: string, keepsOthers: boolean, modelSort: string): string {
  const isOwn = (term: string): boolean => term === key || term === `-${key}`;
  const terms = termsOf(sort).filter((term) => keepsOthers || isOwn(term));
  if (!terms.some(isOwn)) return [...terms, key].slice(-limits.sortKeys).join();
  // Without a sort the model's own applies, so a column that it sorts by could never be turned round.
  const afterDescending = sort === modelSort ? key : [];
  return terms.flatMap((term) => (term === key ? `-${key}` : isOwn(term) ? afterDescending : term)).join();
}
