import type { Catalog } from "./catalog";
import type { Model, SortKey } from "./definitions";

/** How to read the end of a record's span of time. */
export interface Ending {
  /** The end is the last day that is taken, and not the first that is free. Never so for a date and time. */
  inclusiveEnd: boolean;
  /** A span with no end goes on indefinitely. Otherwise it is only its start. */
  openEnded: boolean;
}

/** As the no-overlap rule on these two fields has it. Without one, "10 to 12 March" takes the 12th, as people say it. */
export function endingOf(catalog: Catalog, model: Model, start?: SortKey["by"], end?: SortKey["by"]): Ending {
  const { rule } =
    catalog
      .rulesOf(model)
      .find(({ rule }) => rule.type === "noOverlap" && rule.start === start && rule.end === end) ?? {};
  return { inclusiveEnd: rule ? Boolean(rule.inclusiveEnd) : true, openEnded: rule !== undefined };
}
