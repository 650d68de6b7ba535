import type { Locator, Page } from "@playwright/test";
import { pickFromMenu } from "./builders";
import { cells, expect, open } from "./test";

/** The cells under each of these headings, from top to bottom. */
export async function expectColumns(scope: Page | Locator, columns: Record<string, string[]>) {
  for (const [heading, shown] of Object.entries(columns)) {
    await expect.poll(() => cells(scope, heading), { message: heading }).toEqual(shown);
  }
}

export async function expectList(page: Page, model: string, columns: Record<string, string[]>) {
  await open(page, `/m/${model}`);
  await expectColumns(page, columns);
}

export async function filterBy(page: Page, formula: string) {
  await page.getByRole("button", { name: "Filter", exact: true }).click();
  await pickFromMenu(page, "A formula…");
  await page.getByRole("textbox", { name: "Formula" }).fill(formula);
  await page.getByRole("button", { name: "Apply" }).click();
  await page.waitForURL(/filter=/);
}
