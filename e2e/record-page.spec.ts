import type { Page } from "@playwright/test";
import { input, save } from "./support/form";
import { model, named, names, owner, reference } from "./support/models";
import { DESKTOP, expectAccessible, PHONE } from "./support/screens";
import type { Site } from "./support/site";
import { expect, open, pick, test } from "./support/test";

const money = { type: "decimal", scale: 2, currency: "EUR" };
const step = (key: string, when: string, steps: object[], rest = {}) => ({ key, when, steps, ...rest });
const becomes = (phase: string, more = {}) => ({ set: { phase: `'${phase}'`, ...more } });

test.beforeAll(async ({ site }) => {
  const options = ["open", "sent", "won", "lost"].map((key) => ({ key }));
  await site.define(
    named("rival"),
    model("mandate", { name: "text", bid: reference("bid", "mandates") }),
    model(
      "bid",
      {
        name: { type: "text", required: true },
        phase: { type: "choice", options, default: "open", readOnly: true },
        margin: { type: "integer", max: 50 },
        winner: reference("rival"),
        worth: { type: "computed", formula: "sum(items, amount)", currency: "EUR" },
      },
      {
        lock: { when: "phase = 'lost'", message: "A lost bid stays as it is." },
        rules: [
          { key: "thin", type: "check", formula: "phase != 'won' or margin > 5", message: "Too thin." },
        ],
        actions: [
          step("send", "phase = 'open'", [becomes("sent")]),
          step("win", "phase = 'sent'", [
            becomes("won"),
            { create: "mandate", values: { name: "'For ' & name", bid: "$record" } },
          ]),
          step("lose", "phase = 'sent'", [becomes("lost", { winner: "$input.rival" })], {
            confirm: "Give it up?",
            ask: [{ key: "rival", ...reference("rival"), required: true }],
          }),
        ],
      },
    ),
    model("bid_item", {
      name: "text",
      days: "integer",
      rate: money,
      amount: { type: "computed", formula: "days * rate", currency: "EUR" },
      bid: owner("bid", "items"),
    }),
  );
  await site.createEach("rival", ...names("Acme"));
});

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true });
const header = (page: Page) => page.getByRole("group", { name: "Overview" });
const title = (page: Page) => page.getByRole("heading", { level: 1 });

async function newBid(site: Site, name: string) {
  const create = [2, 3].map((days) => ({ values: { name: `${days} days`, days, rate: "100.00" } }));
  const { id } = await site.api("POST", "models/bid/records", {
    values: { name },
    children: { items: { create } },
  });
  return { id, path: `models/bid/records/${id}` };
}

test("the page has live figures, totals, counts and history, and its rows fit any width", async ({
  page,
  site,
}) => {
  const { id } = await newBid(site, "Bridge");
  await page.setViewportSize({ width: 1500, height: 900 });
  await open(page, `/m/bid/${id}`);
  const history = page.getByRole("complementary", { name: "History" });
  const rows = page.getByRole("region", { name: "Bid item" });
  await expect(header(page)).toContainText(/Open.*Worth€500\.00/);

  await input(page, "Days, row 1").fill("4");
  await expect(rows.locator("tfoot")).toHaveText("All rows€700.00");
  await expect(header(page)).toContainText("Worth€700.00");
  await save(page);
  await site.create("mandate", { name: "Early", bid: id });
  await site.update("bid", id, { margin: 7 });
  await expect(page.getByRole("tab")).toHaveText(/Mandates?1/);
  await expect(history.getByRole("listitem")).toHaveText([/Margin7/, /Days24/, /^Added by ada/]);
  await expectAccessible(page, "record page");

  await button(page, "Close the side panel").click();
  await open(page, `/m/bid/${id}`);
  await expect(history).toHaveCount(0);

  for (const [viewport, display] of [
    [DESKTOP, "table-row"],
    [{ width: 780, height: 800 }, "grid"],
    [PHONE, "grid"],
  ] as const) {
    await page.setViewportSize(viewport);
    await expect(rows.locator("tbody tr").first()).toHaveCSS("display", display);
    expect(await rows.locator("fieldset").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  }
  await button(page, "History and comments").click();
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(3);
});

test("an action saves first, runs once, shows a refusal, leads to what it made, and is undone", async ({
  page,
  site,
}) => {
  const { id, path } = await newBid(site, "Tunnel");
  await open(page, `/m/bid/${id}`);
  await input(page, "Margin").fill("60");
  await button(page, "Send").click();
  await expect(input(page, "Margin")).toHaveAccessibleDescription(/at most 50/);
  await input(page, "Margin").fill("3");
  await button(page, "Send").dblclick();
  await expect(header(page)).toContainText("Sent");
  expect(await site.api("GET", path)).toMatchObject({ version: 3, values: { margin: 3, phase: "sent" } });

  await button(page, "Win").click();
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Too thin.");
  await input(page, "Margin").fill("9");
  await page.keyboard.press("Control+k");
  await page.getByRole("option", { name: "Win Tunnel" }).click();
  await expect(title(page)).toHaveText("For Tunnel");
  await page
    .getByLabel("Notifications")
    .getByText("Win: added For Tunnel")
    .locator("..")
    .getByText("Undo")
    .click();
  await expect(title(page)).toHaveText("Tunnel");
  await expect(header(page)).toContainText("Sent");
  expect(await site.all("mandate", { filter: `bid = "${id}"` })).toEqual([]);
});

test("buttons follow others' actions, and a question is about the record that was seen", async ({
  page,
  site,
}) => {
  const { id, path } = await newBid(site, "Tower");
  await open(page, `/m/bid/${id}`);
  await site.api("POST", `${path}/actions/send`, {});
  await button(page, "Lose").click();
  const dialog = page.getByRole("dialog", { name: "Lose" });
  const confirm = dialog.getByRole("button", { name: "Lose", exact: true });
  await expect(dialog).toContainText("Give it up?");
  await confirm.click();
  await expect(dialog.getByRole("combobox")).toHaveAccessibleDescription("Rival is required.");
  await expectAccessible(page, "action dialog");
  await pick(dialog, "Rival", "Acme");

  await site.update("bid", id, { margin: 40 });
  await confirm.click();
  await expect(dialog.getByRole("alert")).toContainText("changed");
  await expect(input(page, "Margin")).toHaveValue("40");
  await confirm.click();
  await expect(header(page)).toContainText(/Lost.*A lost bid stays as it is\./);
  await expect(input(page, "Winner")).toHaveText("Acme");
  await button(page, "History and comments").click();
  await expect(page.getByRole("heading", { level: 3 }).first()).toHaveText("Changed by ada with “Lose”");
});

test("previous and next follow the list across pages, on a page and in the panel", async ({ page, site }) => {
  await site.define(
    model("casket", { name: "text", done: { type: "boolean", required: true, default: false } }),
  );
  const ids = await site.createEach("casket", ...names("C1", "C2", "C3", "C4", "C5", "Other"));
  const list = "/m/casket?sort=-name&limit=2&filter=name != 'Other' and not done";
  const leadsTo = (name: string, id: string) =>
    expect(link(page, name)).toHaveAttribute("href", new RegExp(`[/=]${id}\\b`));
  await open(page, list);
  await link(page, "C4").click();
  await leadsTo("Next record", ids[2]);
  await site.api("DELETE", `models/casket/records/${ids[1]}`);
  await page.keyboard.press("j");
  await expect(title(page)).toHaveText("C3");
  await leadsTo("Next record", ids[0]);
  await input(page, "Name").fill("Unsaved");
  await link(page, "Next record").click();
  await button(page, "Discard changes").click();
  await expect(title(page)).toHaveText("C1");
  await expect(button(page, "Next record")).toBeDisabled();

  await open(page, list);
  await page.locator("tbody td").nth(2).focus();
  await page.keyboard.press("o");
  const panel = page.getByRole("complementary", { name: "The open record" });
  await expect(panel.getByRole("heading").first()).toHaveText("C4");
  await expectAccessible(page, "record panel");
  // Its own row leads nowhere, so that asks nothing, and another row still does.
  await panel.getByRole("textbox", { name: "Name" }).fill("Unsaved");
  const rowLink = (name: string) => page.locator("tbody").getByRole("link", { name, exact: true });
  await rowLink("C4").click();
  await rowLink("C5").click();
  await expect(button(page, "Discard changes")).toBeVisible();
  await page.keyboard.press("Escape");
  await panel.getByRole("textbox", { name: "Name" }).fill("C4");
  // Out of the filter, it still has its neighbours.
  await panel.getByRole("checkbox", { name: "Done" }).check();
  await save(page);
  await expect(page.locator("tbody tr")).toHaveText([/C5/, /C3/]);
  await leadsTo("Next record", ids[2]);
  await link(page, "Next record").click();
  await expect(page.locator("tr[aria-current]")).toHaveText(/C3/);
  expect((await page.reload())?.status()).toBe(200);
  await expect(panel.getByRole("heading").first()).toHaveText("C3");
  await expect(panel.locator(":focus")).toHaveCount(1);
  await page.keyboard.press("Escape");
  await expect(panel).toHaveCount(0);
  await expect(page.locator("tbody td:focus")).toHaveText("C3");
});
