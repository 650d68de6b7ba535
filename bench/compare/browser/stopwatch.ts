import { setTimeout } from "node:timers/promises";
import type { Page } from "@playwright/test";
import type { Timed } from "../timing";

/** Times a click until a frame is drawn that shows other orders. It knows neither product, and outlives a page load. */

const PATIENCE_MS = 30_000;

/** What the page reports: a press of the mouse, or a frame whose orders differ from the last one's. */
interface Mark {
  /** Since 1970, so that two documents agree. */
  at: number;
  frame?: string;
}

/** It runs in the page, so it has no named inner function: tsx would wrap that in a helper that the page lacks. */
async function reportMarks(): Promise<void> {
  const [order, enoughRows] = [/ORD-\d{7}/, 10];
  let last = "";
  addEventListener(
    "pointerdown",
    ({ timeStamp }) => console.debug("mark", JSON.stringify({ at: performance.timeOrigin + timeStamp })),
    { capture: true },
  );
  // A page that comes back from the cache is drawn anew.
  addEventListener("pageshow", ({ persisted }) => persisted && (last = ""));
  for (;;) {
    await new Promise(requestAnimationFrame);
    const field = [...document.querySelectorAll("input")].find(
      (input) => order.test(input.value) && input.checkVisibility(),
    );
    const rows = [...document.querySelectorAll("tbody tr")]
      .flatMap((row) => (row.checkVisibility() && order.exec(row.textContent)) || [])
      .slice(0, enoughRows);
    const frame = field?.value ?? (rows.length === enoughRows ? rows.join() : last);
    if (frame === last) continue;
    last = frame;
    // The first task after this frame's style, layout and paint.
    void scheduler.postTask(
      () => console.debug("mark", JSON.stringify({ at: performance.timeOrigin + performance.now(), frame })),
      { priority: "user-blocking" },
    );
  }
}

function pressBack(): void {
  console.debug("mark", JSON.stringify({ at: performance.timeOrigin + performance.now() }));
  history.back();
}

export interface Stopwatch {
  /** Clicks where the pointer is. */
  click(): Promise<Timed>;
  /** Playwright loses track of a page that comes back from the cache, so this must be the last thing done with it. */
  back(): Promise<Timed>;
}

/** Call it before the page is loaded. */
export async function stopwatchOn(page: Page): Promise<Stopwatch> {
  const marks: Mark[] = [];
  const session = await page.context().newCDPSession(page);
  session.on("Runtime.consoleAPICalled", ({ args: [name, mark] }) => {
    if (name?.value === "mark") marks.push(JSON.parse(mark?.value));
  });
  await session.send("Runtime.enable");
  await page.addInitScript(reportMarks);

  async function time(act: () => Promise<unknown>): Promise<Timed> {
    const [began, before] = [Date.now(), marks.findLast(({ frame }) => frame)?.frame];
    const from = marks.length;
    await act();
    for (; Date.now() - began < PATIENCE_MS; await setTimeout(20)) {
      const press = marks.slice(from).find(({ frame }) => !frame);
      const drawn = marks.slice(from).find(({ frame }) => frame && frame !== before);
      if (press && drawn) return { ms: drawn.at - press.at, shown: drawn.frame };
    }
    throw new Error(`No other orders were shown at ${page.url()}.`);
  }
  return {
    click: () => time(() => Promise.all([page.mouse.down(), page.mouse.up()])),
    back: () => time(() => session.send("Runtime.evaluate", { expression: `(${pressBack})()` })),
  };
}
