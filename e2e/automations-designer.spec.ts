import type { Locator } from "@playwright/test";
import { addCondition, chooseIn } from "./support/builders";
import { expectAccessible, expectAccessibleInEveryLook } from "./support/screens";
import { expect, open, test } from "./support/test";

const field = (key: string, type: string, rest = {}) => ({ key, type, ...rest });
const options = (...keys: string[]) => ({ options: keys.map((key) => ({ key })) });

test("an automation is built with no formula typed, tried, saved, and fires", async ({ page, site }) => {
  await site.api("POST", "schema/apply", {
    format: 1,
    models: [
      { key: "bench", fields: [field("name", "text")] },
      {
        key: "fix",
        fields: [
          field("name", "text"),
          field("status", "choice", options("open", "done")),
          field("bench", "reference", { to: "bench" }),
          field("checks", "multiChoice", options("clean", "pack", "bill")),
          field("due", "datetime"),
          field("email", "email"),
        ],
      },
    ],
  });
  const packing = await site.create("bench", { name: "Packing" });
  const kettle = await site.create("fix", { name: "Kettle", status: "open" });
  const [ada] = (await site.api("GET", "models/user/records?sort=_id&limit=1")).items;
  const dialog = page.getByRole("dialog").filter({ has: page.getByRole("button", { name: "Cancel" }) });
  const group = (name: string) => dialog.getByRole("group", { name, exact: true });
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const save = async () => {
    await expectAccessible(page, "an automation's editor");
    await press("Save");
    await expect(dialog).toBeHidden();
  };
  const addStep = async (name: string) => {
    await press("Add a step");
    await page.getByRole("menuitem", { name }).click();
  };
  // While its list is open, what lies around it is hidden from roles.
  const pick = async (scope: Locator, name: string, title: string) => {
    await scope.getByRole("combobox", { name, exact: true }).click();
    await page.getByRole("option", { name: title, exact: true }).click();
  };
  const saved = async () =>
    (await site.api("GET", "schema")).models.find(({ key }) => key === "fix").automations;
  const messages = async () =>
    (await site.api("GET", "inbox")).items.filter(({ record }) => record?.model === "fix");
  const fix = async () => (await site.api("GET", `models/fix/records/${kettle.id}`)).values;

  await open(page, "/settings/models/fix/automations");
  await press("Add automation");
  await dialog.getByLabel("Label (English)").fill("Hand over");
  await dialog.getByRole("checkbox", { name: "Changed" }).check();
  await dialog.getByRole("checkbox", { name: "Created" }).uncheck();
  await addCondition(group("If"), "Status");
  await group("If").getByLabel("Condition", { exact: true }).selectOption({ label: "has changed to" });
  await group("If").getByLabel("Value", { exact: true }).selectOption({ label: "Done" });

  await addStep("Set fields");
  await chooseIn(group("1. Set fields"), "Set a field", "Bench");
  await chooseIn(group("Bench"), "Field or value", "A certain record");
  await pick(group("Bench"), "Record", "Packing");
  await chooseIn(group("1. Set fields"), "Set a field", "Checks");
  await chooseIn(group("Checks"), "Field or value", "Pack");
  await group("Checks").getByLabel("Bill").check();
  await addStep("Notify users");
  const notify = group("2. Notify users");
  await chooseIn(notify, "Records", "Certain users");
  await pick(notify, "Record", ada.title);
  await notify.getByRole("textbox", { name: "Message" }).fill("Ready: ");
  await chooseIn(notify, "Insert a field", "Name");

  const trial = dialog.getByRole("region", { name: "Try on a record" });
  await pick(trial, "Try on a record", "Kettle");
  await expect(trial.getByRole("listitem")).toHaveText([
    /Changes Fix “Kettle”Bench\s*Packing\s*Checks\s*Pack, Bill/,
    `Notifies ${ada.title}Ready: Kettle`,
  ]);
  expect((await fix()).bench).toBeNull();
  expect(await messages()).toEqual([]);
  await save();
  await expect(page.getByRole("button", { name: /^Hand over/ })).toContainText(
    `When a record is changed, if Status has changed to Done, then set Bench and Checks and notify ${ada.title}.`,
  );

  await site.update("fix", kettle.id, { status: "done" });
  expect(await fix()).toMatchObject({ bench: { id: packing.id }, checks: ["pack", "bill"] });
  expect(await messages()).toMatchObject([{ text: "Ready: Kettle" }]);

  await press("Remind before a date");
  await dialog.getByLabel("How many").fill("2");
  await dialog.getByLabel("Unit").selectOption("hours");
  await addStep("Send an e-mail");
  const mail = group("2. Send an e-mail");
  await expect(mail).toContainText("No mail server is set up");
  await chooseIn(mail, "Records", "Email");
  await mail.getByRole("textbox", { name: "Subject" }).fill("Nearly ready");
  await press("Save");
  await expect(mail.getByRole("alert")).toHaveText("Write something here.");
  await mail.getByRole("textbox", { name: "Message" }).fill("Come by.");
  await mail.getByRole("checkbox").check();
  await save();

  await press("Send a webhook");
  await dialog.getByLabel("When", { exact: true }).selectOption({ label: "On a schedule" });
  await dialog.getByLabel("Friday").check();
  await dialog.getByLabel("Time", { exact: true }).fill("09:30");
  await expect(dialog.getByRole("list", { name: /^Next/ }).getByRole("listitem")).toHaveText(
    Array(3).fill(/(Monday|Friday).*9:30/),
  );
  await dialog.getByLabel("The endpoint’s key").fill("billing");
  await save();
  await expect(
    page.getByText(/^2 hours before Due, notify Created by and send an e-mail to Email/),
  ).toBeVisible();
  await expect(
    page.getByText(/^Every Monday and Friday at 0?9:30.*, for each record, send a webhook to billing/),
  ).toBeVisible();
  expect((await saved()).slice(1)).toMatchObject([
    { at: "due - hours(2)", steps: [{ notify: "_created_by" }, { mail: "email", attach: ["default"] }] },
    { every: "30 9 * * 1,5", steps: [{ webhook: "billing" }] },
  ]);

  await page.getByRole("switch", { name: "Run “Send a webhook”" }).click();
  await expect(page.getByText("Paused")).toBeVisible();
  await expectAccessibleInEveryLook(page, "automations");
  await page.getByRole("button", { name: /^Remind before a date 2 hours/ }).click();
  await press("Remove automation");
  await expect(dialog).toBeHidden();
  expect(await saved()).toMatchObject([{ key: "hand_over" }, { key: "send_a_webhook", enabled: false }]);

  await open(page, "/settings/runs");
  await expect(page.getByRole("listitem").filter({ hasText: "Hand over" })).toContainText(
    /On a change.*Kettle.*Done/,
  );
  await page.getByLabel("Which runs").selectOption("failed");
  await expect(page.getByText("Hand over")).toBeHidden();
});
