import { addCondition, chooseIn } from "./support/builders";
import { pickUp } from "./support/reorder";
import { expectAccessible, expectAccessibleInEveryLook } from "./support/screens";
import { expect, open, test } from "./support/test";

const field = (key: string, type: string, rest = {}) => ({ key, type, ...rest });
const price = { currency: "EUR", scale: 2 };
const paper = (key: string, label: string) => [
  { key, label, fields: [field("client", "text", { required: true }), field("signed", "boolean")] },
  {
    key: `${key}_line`,
    plural: `${label} lines`,
    fields: [
      field(key, "reference", { to: key, reverse: "lines", onDelete: "cascade", required: true }),
      field("machine", "reference", { to: "hire_machine" }),
      field("quantity", "integer"),
      field("price", "decimal", { ...price, defaultFormula: "machine.price" }),
    ],
  },
];

test("an approval, a conversion and an action of one's own are built with no formula typed, and run", async ({
  page,
  site,
}) => {
  const grants = [{ model: "hire_quote", actions: ["read", "update"] }];
  await site.api("POST", "schema/apply", {
    format: 1,
    models: [
      { key: "hire_machine", fields: [field("name", "text"), field("price", "decimal", price)] },
      ...paper("hire_quote", "Hire quote"),
      ...paper("hire_invoice", "Hire invoice"),
    ],
    roles: [
      { key: "hire_clerk", label: "Hire clerk", grants },
      { key: "hire_manager", label: "Hire manager", grants },
    ],
  });
  const dialog = page.getByRole("dialog").filter({ has: page.getByRole("button", { name: "Cancel" }) });
  const group = (name: string) => dialog.getByRole("group", { name, exact: true });
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const submit = async (name: string) => {
    await expectAccessible(page, name);
    await press(name);
    await expect(dialog).toBeHidden();
  };
  const addStep = async (name: string) => {
    await press("Add a step");
    await page.getByRole("menuitem", { name }).click();
  };
  const exported = () => site.api("GET", "schema");
  const actions = async () => (await exported()).models.find(({ key }) => key === "hire_quote").actions;

  await open(page, "/settings/models/hire_quote/workflow");
  await press("Add an approval");
  await group("Who sends").getByLabel("Hire clerk").check();
  await group("Who approves or rejects").getByLabel("Hire manager").check();
  await submit("Add the approval");

  await press("Convert to…");
  await dialog.getByLabel("Convert to", { exact: true }).selectOption({ label: "Hire invoice" });
  await expect(group("Price")).toContainText("Price");
  await group("Who may convert").getByLabel("Hire clerk").check();
  await submit("Add the action");

  // An arrow opens its action, whose formulas are read back.
  const states = page.getByRole("group", { name: "Status", exact: true });
  await states.getByRole("button", { name: "Reject: From Sent to Rejected" }).press("Enter");
  await expect(group("Status")).toHaveText("Rejected");
  await expect(group("Reason for rejection")).toHaveText("Answer: Reason");
  await dialog.getByLabel("Key", { exact: true }).fill("refuse");
  await submit("Save");

  await press("Add action");
  await dialog.getByLabel("Label (English)").fill("Discount");
  await press("Add an input");
  await page.keyboard.type("Amount off");
  await dialog.getByLabel("Type of input 1").selectOption({ label: "Decimal" });
  await addStep("Set fields");
  const reprice = group("1. Set fields");
  await chooseIn(reprice, "Records", "Hire quote lines");
  await chooseIn(reprice, "Set a field", "Price");
  await press("Save");
  await expect(reprice.getByText("Choose a field or a value.")).toBeVisible();
  await chooseIn(reprice, "Field or value", "Price");
  await reprice.getByRole("button", { name: "Calculate or join with more" }).click();
  await page.getByRole("option", { name: "Answer: Amount off" }).click();
  await reprice.getByLabel("Operation").selectOption("-");
  await addStep("Delete records");
  const prune = group("2. Delete records");
  await chooseIn(prune, "Records", "Hire quote lines");
  await addCondition(prune, "Quantity", "Only those where…");
  await prune.getByLabel("Value", { exact: true }).fill("0");
  await addStep("Set fields");
  await chooseIn(group("3. Set fields"), "Set a field", "Signed");
  await chooseIn(group("3. Set fields"), "Field or value", "No");
  await submit("Save");

  await pickUp(page.getByRole("button", { name: "Move Discount" }));
  await page.keyboard.press("ArrowUp");
  await expect(page.getByText("Position 5 of 6")).toBeAttached();
  await page.keyboard.press("Space");
  await expect.poll(async () => (await actions())[4].key).toBe("discount");
  expect((await actions())[4].steps).toEqual([
    { in: "lines", set: { price: "price - $input.amount_off" } },
    { delete: "lines[quantity = 0]" },
    { set: { signed: "false" } },
  ]);
  await expectAccessibleInEveryLook(page, "a workflow");

  await open(page, "/settings/roles/hire_manager");
  await expect(page.getByLabel("Hire quote: run Reject")).toBeChecked();
  await page.getByLabel("Hire quote: run Discount").check();
  await press("Save");
  await expect(page.getByText("Unsaved changes")).toBeHidden();
  const runBy = async (role: string) =>
    (await exported()).roles.find(({ key }) => key === role).grants[0].run;
  expect(await runBy("hire_clerk")).toEqual(["send", "revise", "make_hire_invoice"]);
  expect(await runBy("hire_manager")).toEqual(["approve", "refuse", "discount"]);

  const digger = await site.create("hire_machine", { name: "Digger", price: "130.00" });
  const quote = await site.create("hire_quote", { client: "Acme" });
  for (const line of [{ quantity: 2 }, { quantity: 0 }, { quantity: 1, price: "350.00" }]) {
    await site.create("hire_quote_line", { hire_quote: quote.id, machine: digger.id, ...line });
  }
  const makeInvoice = () =>
    site.call("POST", `models/hire_quote/records/${quote.id}/actions/make_hire_invoice`, {});
  const answer = async (action: string, input: string, text: string) => {
    await press(action);
    await dialog.getByLabel(input).fill(text);
    await dialog.getByRole("button", { name: action }).click();
    await expect(dialog).toBeHidden();
  };
  expect((await makeInvoice()).status).toBe(409);
  await open(page, `/m/hire_quote/${quote.id}`);
  await press("Send");
  await answer("Reject", "Reason", "Too dear.");
  await expect(page.getByText("Too dear.")).toBeVisible();
  await answer("Discount", "Amount off", "10");
  for (const action of ["Revise", "Send", "Approve"]) await press(action);
  await expect(page.getByRole("button", { name: "Make hire invoice" })).toBeVisible();
  const edit = await site.call("PATCH", `models/hire_quote/records/${quote.id}`, {
    values: { client: "Other" },
  });
  expect(edit.status).toBe(409);
  // Only the action can make the invoice that points here.
  await expect(page.getByRole("tabpanel")).toContainText("There are none yet.");
  await expect(page.getByRole("tabpanel").getByRole("link", { name: "New" })).toBeHidden();
  await press("History and comments");
  const sending = page.getByRole("listitem").filter({ hasText: "with “Send”" });
  await expect(sending.getByRole("button", { name: "Revert to this" })).toHaveCount(1);
  await expect(sending).toHaveCount(2);
  await site.update("hire_machine", digger.id, { price: "999.00" });
  const both = await Promise.all([makeInvoice(), makeInvoice()]);
  expect(both.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(await site.all("hire_invoice")).toMatchObject([
    { values: { client: "Acme", hire_quote: { id: quote.id } } },
  ]);
  const lines = (await site.all("hire_invoice_line", { sort: "price" })).map(({ values }) => values);
  expect(lines).toMatchObject([
    { machine: { id: digger.id }, quantity: 2, price: "120.00" },
    { machine: { id: digger.id }, quantity: 1, price: "340.00" },
  ]);

  // A copy has to be approved afresh.
  const copy = await site.api("POST", `models/hire_quote/records/${quote.id}/duplicate`, {});
  expect(copy.values).toMatchObject({ client: "Acme", status: "draft" });
});
