/** The row that each list was left on, in this tab, and whether the user is on the way back to it. */

export interface Row {
  id: string;
  /** Where it stood on the page. Absent for a record that was added since. */
  index?: number;
  /** How far the page was scrolled. */
  scrollTop?: number;
}

interface Return {
  pathname: string;
  /** Absent after Back, which returns to whichever row the list was left on. */
  row?: Row;
}

const storageKey = (address: string): string => `fieldhouse.row.${address}`;

export function rememberRow(address: string, row: Row): void {
  sessionStorage.setItem(storageKey(address), JSON.stringify(row));
}

export function rememberedRow(address: string): Row | undefined {
  return JSON.parse(sessionStorage.getItem(storageKey(address)) ?? "null") ?? undefined;
}

/** A record that was added is led to only once. */
export function forgetAdded(address: string): void {
  if (rememberedRow(address)?.index === undefined) sessionStorage.removeItem(storageKey(address));
}

let pending: Return | undefined;

export function expectReturn(address: string, row?: Row): void {
  pending = { pathname: new URL(address, location.href).pathname, row };
}

/** Answers only once, so that a list that is opened from the sidebar starts at its top. */
export function takeReturn(): Return | undefined {
  const taken = pending;
  pending = undefined;
  return taken?.pathname === location.pathname ? taken : undefined;
}

if (typeof window !== "undefined") {
  // While capturing, to come before the router draws the page.
  addEventListener("popstate", () => expectReturn(location.href), { capture: true });
  const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (load?.type === "back_forward") expectReturn(load.name);
}
