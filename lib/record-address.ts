import type { RecordLink } from "./problems";

/** An adopted table's ids can be any text, and are unique only within their model. */

type Named = Pick<RecordLink, "model" | "id">;

// `new` is the empty form's path, and browsers drop a segment that is empty or only dots. Such ids get one more tilde.
const RESERVED = /^~*(new|\.{0,2})$/;

/** The address of a record's form. */
export function recordAddress({ model, id }: Named): string {
  return `/m/${model}/${RESERVED.test(id) ? "~" : ""}${encodeURIComponent(id)}`;
}

/** Next decodes a route handler's parameters, but leaves a page's parameters encoded. */
export function idInAddress(segment: string): string {
  const id = decodeURIComponent(segment);
  return RESERVED.test(id) ? id.replace(/^~/, "") : id;
}

/** Opens a record with its timeline, in a window of any width. */
export const COMMENTS_HASH = "#comments";
