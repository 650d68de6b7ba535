import { idSegment } from "@/lib/id-segments";
import type { RecordLink } from "@/lib/problems";

export { idInAddress, recordAddress } from "@/lib/record-address";

type Named = Pick<RecordLink, "model" | "id">;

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
