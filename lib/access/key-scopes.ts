/** How much of its owner's rights an API key has. `write` adds changes of records to `read`, and `full` has them all. */
export const KEY_SCOPES = ["read", "write", "full"] as const;

export type KeyScope = (typeof KEY_SCOPES)[number];

/** The API key that a request came with. */
export type UsedKey = {
  name: string;
  scope: KeyScope;
};

// It lists what is allowed, so a new route is closed to limited keys until it is added.
const RECORD_WRITES = /^\/api\/v1\/(files|models\/[^/]+\/(records|bulk|import|paste))(\/|$)/;

/** Whether a key may send a request that stores something to this path. */
export function mayStoreAt({ scope }: UsedKey, path: string): boolean {
  return scope === "full" || (scope === "write" && RECORD_WRITES.test(path));
}
