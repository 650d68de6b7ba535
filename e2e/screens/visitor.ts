import { expect, type Page } from "@playwright/test";
import { untilReady } from "../support/ready";
import type { Screen, Step } from "./tour";

export const OVERLAY = "dialog, [data-open]:is([role=dialog], [role=menu])";
const SPINNER = ".animate-spin, .animate-progress";

/** Goes from screen to screen, and notes whatever a page should not have done. */
export class Visitor {
  readonly faults: string[] = [];

  constructor(
    private readonly page: Page,
    private readonly origin: string,
  ) {
    const note = (fault: string) => this.faults.push(`${page.url()}: ${fault}`);
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== origin) note(`called ${request.url()}`);
    });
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
    await this.page.goto(new URL(address, this.origin).href);
    await expect(this.page.getByRole("main"), address).toContainText(shows);
    await untilReady(this.page, SPINNER);
  }

  async open(steps: Step[]) {
    for (const step of steps) {
      if (typeof step === "function") await step(this.page);
      else await this.control(step).click();
    }
    await expect(this.page.locator(OVERLAY).last()).toBeVisible();
    await untilReady(this.page, SPINNER);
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
}
