import { expect, type Page, type Request } from "@playwright/test";
import type { Screen, Step } from "./tour";

export const OVERLAY = "dialog, [data-open]:is([role=dialog], [role=menu])";
const BUSY = "[data-waking], [aria-busy=true], .animate-spin, .animate-progress";

/** Goes from screen to screen, and notes whatever a page should not have done. */
export class Visitor {
  readonly faults: string[] = [];
  private readonly pending = new Set<Request>();

  constructor(
    private readonly page: Page,
    private readonly origin: string,
  ) {
    const note = (fault: string) => this.faults.push(`${page.url()}: ${fault}`);
    page.on("request", (request) => {
      this.pending.add(request);
      if (new URL(request.url()).origin !== origin) note(`called ${request.url()}`);
    });
    page.on("requestfinished", (request) => this.pending.delete(request));
    page.on("requestfailed", (request) => this.pending.delete(request));
    // A page that fails on the server may still be drawn by the browser.
    page.on(
      "response",
      (answer) => answer.status() >= 500 && note(`${answer.url()} gave ${answer.status()}`),
    );
    page.on("console", (message) => {
      const isRefusal = message.text().includes("the server responded with a status of 4");
      const isOfApi = message.location().url.includes("/api/") || message.location().url.endsWith("/nowhere");
      if (["warning", "error"].includes(message.type()) && !(isRefusal && isOfApi)) note(message.text());
    });
  }

  async visit({ address, shows }: Screen) {
    this.pending.clear();
    await this.page.goto(new URL(address, this.origin).href);
    await expect(this.page.getByRole("main"), address).toContainText(shows);
    await this.settle();
  }

  async open(steps: Step[]) {
    for (const step of steps) {
      if (typeof step === "function") await step(this.page);
      else await this.control(step).click();
    }
    await expect(this.page.locator(OVERLAY).last()).toBeVisible();
    await this.settle();
  }

  async close() {
    await this.page.keyboard.press("Escape");
    await expect(this.page.locator(OVERLAY)).toHaveCount(0);
  }

  private control(name: string | RegExp) {
    return (["button", "menuitem", "checkbox"] as const)
      .map((role) => this.page.getByRole(role, { name, exact: true }))
      .reduce((some, others) => some.or(others))
      .last();
  }

  /** Until nothing is on its way, and the page has had the leisure to ask for more. */
  private async settle() {
    const underWay = async () => {
      const before = [...this.pending];
      const busy = await this.page.evaluate(async (selector) => {
        await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 250 }));
        return [...document.querySelectorAll(selector)].map(({ outerHTML }) => outerHTML.slice(0, 200));
      }, BUSY);
      return [...busy, ...[...before, ...this.pending].map((request) => request.url())];
    };
    await expect.poll(underWay, { intervals: [25] }).toEqual([]);
  }
}
