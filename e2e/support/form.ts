import { expect, type Page } from "@playwright/test";

export const input = (page: Page, label: string) =>
  page.getByLabel(label, { exact: true }).and(page.locator("input, select, output"));

export async function save(page: Page) {
  const isNew = new URL(page.url()).pathname.endsWith("/new");
  const saved = page.waitForResponse(
    (response) => response.request().method() !== "GET" && /\/records(\/[^/]+)?\?/.test(response.url()),
  );
  await page.keyboard.press("Control+s");
  expect((await saved).ok()).toBe(true);
  if (isNew) await page.waitForURL(/\/\d+$/);
  await expect(page.getByRole("button", { name: "Save", exact: true })).toHaveAttribute("aria-busy", "false");
}

export async function choose(page: Page, action: string) {
  await page.getByRole("button", { name: "More actions" }).click();
  await page.getByRole("menuitem", { name: action }).click();
}

/** Gives the id of the copy, once its form has opened. */
export async function copyOpened(page: Page, original: string) {
  await page.waitForURL(({ pathname }) => !pathname.endsWith(`/${original}`));
  return page.url().split("/").at(-1)!;
}

export const addRow = (page: Page, section: string) =>
  page.getByRole("region", { name: section }).getByRole("button", { name: "Add a row" }).click();
