import { chromium } from "@playwright/test";
import { launchOptions } from "./browser";
import { Site } from "./site";
import { open, signIn } from "./test";

// `npm run pictures`: the screenshots in docs/images, from the example app.
const site = await (await Site.create()).start("--demo");
const browser = await chromium.launch(await launchOptions());
try {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 640 },
    deviceScaleFactor: 1.5,
    locale: "en-GB",
  });
  await signIn(context, site);
  const page = await context.newPage();
  await open(page, `${site.url}/m/order?${new URLSearchParams({ filter: 'not status in ["cancelled"]' })}`);
  await page.screenshot({ path: "docs/images/list.png" });
} finally {
  await browser.close();
  await site.dispose();
}
