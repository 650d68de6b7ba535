import { expect, type Locator, type Page } from "@playwright/test";

/** The condition and value builders, by the words on the screen. */

/** Goes through the menu that is open: `"Kind → Billable"` opens the fields of Kind, and picks one. */
export async function pickFromMenu(page: Page, path: string) {
  const steps = path.split(" → ");
  const menu = page.getByRole("listbox");
  for (const name of [...steps.slice(0, -1).map((step) => `Fields of ${step}`), ...steps.slice(-1)]) {
    await menu.getByRole("option", { name, exact: true }).click();
  }
  await expect(menu).toBeHidden();
}

/** Opens the last menu of that name, and picks from it. */
export async function chooseIn(scope: Locator, menu: string, path: string) {
  await scope.getByRole("combobox", { name: menu, exact: true }).last().click();
  await pickFromMenu(scope.page(), path);
}

/** Picks what a total works out. */
export async function chooseWork(scope: Locator, work: string): Promise<void> {
  await scope.getByRole("combobox", { name: "Field or value" }).first().click();
  await pickFromMenu(scope.page(), work);
}

/** A new row opens its menu of fields by itself. */
export async function addCondition(scope: Locator, path: string, button = "Add a condition") {
  await scope.getByRole("button", { name: button }).last().click();
  await pickFromMenu(scope.page(), path);
}

/** Switches a formula from its builder to the text editor, and gives that. */
export async function asText(scope: Page | Locator, label: string) {
  const editor = scope.getByRole("textbox", { name: label, exact: true }).and(scope.locator(".cm-content"));
  const builder = scope.getByRole("group", { name: label, exact: true });
  await builder.or(editor).waitFor();
  if (await builder.isVisible()) {
    await builder.locator("..").getByRole("button", { name: "Edit as text" }).click();
  }
  return editor;
}
