import { useSyncExternalStore } from "react";

const neverChanges = (): (() => void) => () => undefined;

/** What only the browser knows. The server draws `untilThen`, and so does hydration, which must agree with it. */
export function useBrowserValue<Value>(read: () => Value, untilThen: Value): Value {
  return useSyncExternalStore(neverChanges, read, () => untilThen);
}
