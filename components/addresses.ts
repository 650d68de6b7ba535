import { idSegment } from "@/lib/id-segments";
import type { RecordLink } from "@/lib/problems";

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

export function recordPath({ model, id }: Named): string {
  return `models/${model}/records/${idSegment(id)}`;
}

export function trashPath({ model, id }: Named): string {
  return `trash/${model}/${encodeURIComponent(id)}`;
}

export function tablesAddress(link?: string): string {
  return `/settings/tables${link ? `?${new URLSearchParams({ link })}` : ""}`;
}

/** An address with some of its parameters set. Null removes one. */
export function withParameters(address: string, parameters: Record<string, string | null>): string {
  const [path = "", given] = address.split("?");
  const query = new URLSearchParams(given);
  for (const [name, value] of Object.entries(parameters)) {
    if (value === null) query.delete(name);
    else query.set(name, value);
  }
  return String(query) ? `${path}?${query}` : path;
}

/** Tells a record from those of every model. */
export function recordKey({ model, id }: Named): string {
  return `${model}/${id}`;
}
