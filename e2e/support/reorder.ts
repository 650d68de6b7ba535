import type { Locator } from "@playwright/test";

/** Picks up a row by its handle. dnd-kit starts to listen for keys in a timer, which a key press could get ahead of. */
export async function pickUp(handle: Locator) {
  await handle.press("Space");
  await handle.page().evaluate(() => new Promise((resolve) => setTimeout(resolve)));
}
