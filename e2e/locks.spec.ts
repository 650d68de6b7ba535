import { addCondition } from "./support/builders";
import { choose, input, save } from "./support/form";
import { model, owner } from "./support/models";
import { expectAccessible } from "./support/screens";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const MESSAGE = "An issued bill cannot change.";

test("a lock, a read-only condition and checks are built with no formula typed, and the screens obey", async ({
  page,
  site,
}) => {
  await site.define(
    model("bill", { name: "text", issued: "boolean", memo: "text", code: "text", round: "integer" }),
    model("item", { bill: owner("bill", "items"), name: "text" }),
  );
  const drawer = page.getByRole("dialog").filter({ has: page.getByRole("button", { name: "Cancel" }) });
  const group = (name: string) => drawer.getByRole("group", { name, exact: true });
  const submit = async () => {
    await drawer.getByRole("button", { name: "Save", exact: true }).click();
    await expect(drawer).toBeHidden();
  };

  await test.step("in the designer", async () => {
    await open(page, "/settings/models/bill");
    await page.getByRole("button", { name: "Add lock" }).click();
    await addCondition(group("Locked when"), "Issued");
    await drawer.getByLabel("Can still change").selectOption({ label: "Memo" });
    await drawer.getByLabel("Message (English)").fill(MESSAGE);
    await submit();
    await expect(page.getByRole("region", { name: "Lock" })).toContainText("Can still change: Memo");

    await page
      .getByRole("listitem")
      .getByRole("button", { name: /^Code code/ })
      .click();
    await page.locator("summary", { hasText: "Conditions and formulas" }).click();
    await addCondition(group("Read-only when"), "Code");
    await group("Read-only when")
      .getByLabel("Condition", { exact: true })
      .selectOption({ label: "matches the pattern" });
    await group("Read-only when").getByLabel("Value", { exact: true }).fill("^\\d+$");
    await submit();

    await page.getByRole("button", { name: "Add rule" }).click();
    await page.getByRole("menuitem", { name: "Check" }).click();
    await addCondition(drawer, "Round");
    await drawer.getByLabel("Condition", { exact: true }).selectOption("atLeast");
    await drawer.getByRole("combobox", { name: "Compare with" }).click();
    await page.getByRole("option", { name: "Before this edit → Round" }).click();
    await submit();
    await expect(page.getByRole("region", { name: "Rules" })).toContainText("Before this edit → Round");

    const { models } = await site.api("GET", "schema");
    const bill = models.find(({ key }: any) => key === "bill");
    expect(bill).toMatchObject({
      lock: { when: "issued = true", except: ["memo"], message: { en: MESSAGE } },
      rules: [{ formula: "round >= $old.round" }],
    });
    expect(bill.fields[3].readOnlyWhen).toBe('matches(code, "^\\\\d+$")');
  });

  const { id } = await site.create("bill", { name: "First", code: "12" });
  await site.create("item", { bill: id, name: "Rope" });
  const rows = page.getByRole("region", { name: "Item" });

  await test.step("a form that was open keeps what is typed, and says why it cannot save", async () => {
    await open(page, `/m/bill/${id}`);
    await expect(input(page, "Code")).toHaveJSProperty("tagName", "OUTPUT");
    await input(page, "Name").fill("Second");
    await site.update("bill", id, { issued: true });
    await expect(page.getByRole("note")).toHaveText(MESSAGE);
    await page.keyboard.press("Control+s");
    await expect(input(page, "Name")).toHaveAccessibleDescription(MESSAGE);
    await expect(input(page, "Name")).toHaveValue("Second");
  });

  await test.step("a locked record offers only its exceptions", async () => {
    await input(page, "Name").fill("First");
    await input(page, "Memo").fill("Sent by post");
    await save(page);
    await expect(input(page, "Name")).toHaveJSProperty("tagName", "OUTPUT");
    await expect(input(page, "Memo")).toBeEditable();
    await expect(rows).toContainText("Rope");
    await expect(rows.locator("input, button")).toHaveCount(0);
    await expectAccessible(page, "a locked record");
    await page.getByRole("button", { name: "More actions" }).click();
    await expect(page.getByRole("menuitem", { name: "Save as new" })).toBeVisible();
    await expect(page.getByRole("menuitem", { name: "Delete" })).toBeHidden();
    await page.keyboard.press("Escape");
    await choose(page, "Save as new");
    await expect(input(page, "Name")).toHaveJSProperty("tagName", "INPUT");
  });

  await test.step("the list marks it, and opens no locked cell", async () => {
    await open(page, "/m/bill");
    const locked = page.getByRole("row").filter({ has: page.getByRole("img", { name: "Locked" }) });
    await expect(locked).toHaveCount(1);
    await locked.getByText("Sent by post").hover();
    await expect(locked.getByRole("button", { name: "Edit here" })).toBeVisible();
    await locked.getByText("12", { exact: true }).hover();
    await expect(locked.getByRole("button", { name: "Edit here" })).toBeHidden();
  });
});
