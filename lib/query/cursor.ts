import { createHmac } from "node:crypto";
import { Refusal } from "../problems";
import { settings } from "../settings";

/** A row's place in an order: its values as text, and its id. */
export interface Position {
  keys: (string | null)[];
  id: string;
}

/** With no position, a page starts at the beginning, or at the end if it runs backwards. */
export interface Cursor {
  backwards: boolean;
  from?: Position;
}

// Signed with its order, so that its values can be cast in SQL without being checked one by one.
function signature(payload: string, order: string): string {
  return createHmac("sha256", settings().secret ?? "")
    .update(`cursor ${order} ${payload}`)
    .digest("base64url")
    .slice(0, 16);
}

export function encodeCursor({ backwards, from }: Cursor, order: string): string {
  const payload = Buffer.from(
    JSON.stringify([backwards ? 1 : 0, ...(from ? [from.id, ...from.keys] : [])]),
  ).toString("base64url");
  return `${payload}.${signature(payload, order)}`;
}

export function decodeCursor(text: string, order: string): Cursor {
  const [payload = ""] = text.split(".");
  if (text !== `${payload}.${signature(payload, order)}`) {
    throw new Refusal(400, [{ path: "cursor", code: "bad_cursor", position: 0 }]);
  }
  const [backwards, id, ...keys] = JSON.parse(Buffer.from(payload, "base64url").toString());
  return { backwards: backwards === 1, from: id === undefined ? undefined : { id, keys } };
}
