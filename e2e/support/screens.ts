import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { expect, type Page } from "@playwright/test";
import axe from "axe-core";

const AXE = readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
const RULES = axe
  .getRules(WCAG)
  .filter(({ tags }) => !tags.includes("experimental") && !tags.includes("deprecated"))
  .map(({ ruleId }) => ruleId);
const OF_COLOUR = ["color-contrast", "link-in-text-block"];

export const DESKTOP = { width: 1280, height: 720 };
export const PHONE = { width: 390, height: 800 };

/** Each look is spared the rules whose outcome it shares with another. Contrast takes most of the time. */
const LOOKS = [
  { name: "light", colorScheme: "light", viewport: DESKTOP, rules: RULES },
  { name: "dark", colorScheme: "dark", viewport: DESKTOP, rules: OF_COLOUR },
  {
    name: "phone",
    colorScheme: "dark",
    viewport: PHONE,
    rules: RULES.filter((id) => !OF_COLOUR.includes(id)),
  },
] as const;

/** Selectors that narrow a check. */
interface Scope {
  /** The last element that matches is checked. */
  within?: string;
  without?: string[];
}

/** Runs in the page. */
async function findFaults({ rules, within = "html", without = [] }: Scope & { rules: readonly string[] }) {
  // A resize is laid out in one frame, and the popups follow it in the next.
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  for (const animation of document.getAnimations()) {
    if (animation instanceof CSSTransition) animation.finish();
  }

  const scope = [...document.querySelectorAll(within)].at(-1)!;
  const { violations } = await (window as unknown as { axe: typeof axe }).axe.run(
    { include: scope, exclude: without },
    {
      runOnly: [...rules],
      resultTypes: ["violations"],
      preload: false,
    },
  );
  // The frame is as large as the window, so what scrolls is a pane inside it. A table may, and says so with another class.
  const tooWide = [document.documentElement, ...scope.querySelectorAll(".overflow-y-auto")].filter(
    ({ scrollWidth, clientWidth }) => scrollWidth > clientWidth,
  );
  return [
    ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...tooWide.map(({ tagName, className }) => `scrolls sideways: ${tagName} ${className}`),
  ];
}

async function faultsOf(page: Page, rules: readonly string[], scope: Scope = {}) {
  // Until its script has started, a page's controls are disabled and cannot take the focus.
  await expect(page.locator("[data-hydrating]")).toHaveCount(0);
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(`${await AXE};0`);
  return page.evaluate(findFaults, { rules, ...scope });
}

/** It looks again after a fault, because a part that is being fetched again is dimmed meanwhile. */
async function expectNoFaults(page: Page, message: string, rules: readonly string[], scope?: Scope) {
  await expect
    .configure({ soft: true })
    .poll(() => faultsOf(page, rules, scope), { message, timeout: 30_000 })
    .toEqual([]);
}

/** The page as it stands meets WCAG 2.2 AA, as far as a machine can tell, and fits the width. */
export async function expectAccessible(page: Page, name: string) {
  await expectNoFaults(page, name, RULES);
}

/** The same in light and dark and on a phone, without loading it again. */
export async function expectAccessibleInEveryLook(page: Page, name: string, scope?: Scope) {
  for (const { colorScheme, viewport, rules, ...look } of LOOKS) {
    await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize(viewport)]);
    await expectNoFaults(page, `${name} (${look.name})`, rules, scope);
  }
  await Promise.all([page.emulateMedia({ colorScheme: "light" }), page.setViewportSize(DESKTOP)]);
}
