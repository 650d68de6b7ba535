import { chromium, type Page } from "@playwright/test";
import sharp from "sharp";
import { Visitor } from "../screens/visitor";
import { launchOptions } from "./browser";
import { Site } from "./site";
import { signIn } from "./test";

// `npm run pictures`: all of docs/images, from a new site and then from the example app.

const WINDOW = { width: 1280, height: 720 };

/** With a palette, which takes a third of the bytes. */
async function keep(name: string, picture: Buffer) {
  await sharp(picture).png({ palette: true, dither: 0, effort: 10 }).toFile(`docs/images/${name}.png`);
}

async function takeAll(page: Page, site: Site) {
  const visitor = new Visitor(page, site.url);
  const take = async (name: string, height = WINDOW.height) =>
    keep(name, await page.screenshot({ clip: { x: 0, y: 0, ...WINDOW, height }, animations: "disabled" }));

  await visitor.visit({ address: "/", shows: "Design a model" });
  await take("start", 520);

  await site.api("POST", "examples/roastery");
  await visitor.visit({ address: "/settings/models/coffee", shows: "Form preview" });
  await take("designer");

  const filter = 'status in ["new", "roasting", "shipped"]';
  await visitor.visit({ address: `/m/order?${new URLSearchParams({ filter })}`, shows: "Payment due" });
  await take("list");

  const [order] = await site.all("order", { sort: "-total" });
  await page.setViewportSize({ ...WINDOW, height: 1000 });
  await visitor.visit({ address: `/m/order/${order.id}`, shows: "Order lines" });
  await take("form", 1000);
  await page.setViewportSize(WINDOW);

  await site.update("order", order.id, { notes: "Deliver to the side door." });
  await visitor.visit({ address: "/", shows: "Recent changes" });
  await take("home");

  await visitor.open(["Go to…"]);
  await page.keyboard.type("roast");
  await page.getByRole("group", { name: "Records" }).waitFor();
  // Or the page behind it would show in its corners.
  await page.getByRole("dialog").evaluate(({ style }) => style.setProperty("border-radius", "0"));
  await keep("palette", await page.getByRole("dialog").screenshot());

  await site.api("POST", "examples/rental");
  await page.setViewportSize({ ...WINDOW, height: 900 });
  await visitor.visit({ address: "/m/invoice_line?view=revenue", shows: "Year before" });
  await take("report", 620);
  await page.setViewportSize({ ...WINDOW, height: 560 });
  await visitor.visit({ address: "/m/rental_repair?view=board", shows: "Workshop board" });
  await take("board", 560);
  await page.setViewportSize(WINDOW);
  await visitor.visit({ address: "/m/booking?view=by_asset", shows: "Fleet schedule" });
  await take("timeline");
  await visitor.visit({ address: "/m/booking?view=calendar", shows: "Booking calendar" });
  await take("calendar");
}

const site = await Site.create();
const browser = await chromium.launch(await launchOptions());
try {
  await (await site.start()).signIn();
  await site.api("PATCH", "settings", { timeZone: "Europe/London" });
  const context = await browser.newContext({
    viewport: WINDOW,
    deviceScaleFactor: 1.25,
    locale: "en-GB",
    timezoneId: "Europe/London",
  });
  await signIn(context, site);
  await takeAll(await context.newPage(), site);
} finally {
  await browser.close();
  await site.dispose();
}
