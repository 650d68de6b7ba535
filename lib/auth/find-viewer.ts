import { findKeyOwner } from "./api-keys";
import { findSessionOwner } from "./session";
import type { Viewer } from "./viewer";

/** Reads the account afresh, so that a change of it holds from the next request. A key outranks a cookie. */
export async function findViewer(headers: Headers): Promise<Viewer | undefined> {
  const key = /^Bearer +(.*)$/i.exec(headers.get("authorization") ?? "")?.[1];
  return key === undefined ? findSessionOwner(headers.get("cookie") ?? "") : findKeyOwner(key);
}
