import { connectAgent } from "../testing/agent";
import { TOOL_CALLS } from "./leaks/areas/mcp";
import { expectAccessible } from "./support/screens";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const clerk = { email: "cleo@example.com", password: "a long password" };

test("an agent does a clerk's day with a key from the account page", async ({ page, site }) => {
  await site.api("POST", "examples/rental", {});
  await site.api("POST", "users", { ...clerk, name: "Cleo", roles: ["clerk"] });
  await page.request.post("/api/auth/sign-in/email", { data: clerk });

  await open(page, "/account");
  await page.getByRole("button", { name: "New key" }).click();
  await expect(page.getByLabel("Access")).toHaveValue("write");
  await page.getByRole("dialog").getByLabel("Name").fill("Assistant");
  await page.getByRole("button", { name: "Create key" }).click();
  const settings = await page
    .getByRole("group", { name: /MCP settings/ })
    .locator("code")
    .innerText();
  await expectAccessible(page, "new-key");
  const { url, headers } = JSON.parse(settings).mcpServers.fieldhouse;
  const { client, use, refused } = await connectAgent(url, headers.Authorization.replace("Bearer ", ""));

  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name).toSorted()).toEqual(Object.keys(TOOL_CALLS).toSorted());
  const { actions } = await use("describe_model", { model: "quote" });
  expect(actions.map(({ key }: any) => key)).toEqual(["send", "make_invoice"]);

  const model = "rental_customer";
  const values = { name: "Bramble Works", currency: "EUR" };
  const customer = await use("save_record", { model, values });
  const raise = { model, id: customer.id, values: { credit_limit: "1000000" } };
  expect(await refused("save_record", raise)).toMatchObject({ status: 422, path: "credit_limit" });
  expect((await refused("delete_record", { model, id: customer.id })).status).toBe(403);

  const line = (quantity: number, price: string) => ({
    values: { description: "Hire", quantity, price, vat_rate: "0.23" },
  });
  const { id } = await use("save_record", {
    model: "quote",
    values: { customer: customer.id },
    children: { lines: { create: [line(2, "120.00"), line(1, "340.00"), line(1, "5.00")] } },
  });
  const spare = await use("find_records", { model: "quote_line", filter: `quote = "${id}" and price < 10` });
  await use("delete_record", { model: "quote_line", id: spare.items[0].id });
  const { record } = await use("run_action", { model: "quote", id, action: "send" });
  expect(record.values).toMatchObject({ status: "sent", net: "580.00", gross: "713.40" });
  expect((await refused("run_action", { model: "quote", id, action: "approve" })).status).toBe(403);

  const filter = 'customer.name = "Bramble Works"';
  const { groups } = await use("summarize", { model: "quote", filter, by: "status", totals: ["sum:net"] });
  expect(groups).toMatchObject([{ value: "sent", count: 1, totals: { "sum:net": "580.00" } }]);

  await site.api("POST", `models/quote/records/${id}/actions/approve`, {});
  const [invoice] = (await use("run_action", { model: "quote", id, action: "make_invoice" })).created;
  const issued = await use("run_action", { model: invoice.model, id: invoice.id, action: "issue" });
  const late = { model: invoice.model, id: invoice.id, values: { note: "Changed" } };
  expect((await refused("save_record", late)).message).toContain(issued.record.locked.message);
  await client.close();

  await page.setViewportSize({ width: 1600, height: 900 });
  await open(page, `/m/${model}/${customer.id}`);
  await expect(page.getByRole("complementary", { name: "History" })).toContainText("API key “Assistant”");
});
