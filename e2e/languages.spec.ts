import { productLanguages } from "../lib/i18n/locale";
import { expect, open, test } from "./support/test";

test("the API words its errors in each language", async ({ site }) => {
  const messages = [];
  for (const language of Object.keys(productLanguages)) {
    const { text } = await site.call("GET", "models/none", undefined, { "accept-language": language });
    messages.push(JSON.parse(text).errors[0].message);
  }
  expect(new Set(messages).size).toBe(6);
  expect(messages).toContain("No existe el modelo «none».");
});

test.describe("a reader of Egyptian Arabic", () => {
  test.use({ locale: "ar-EG" });

  test("works from right to left with their own digits, then changes language", async ({ page, site }) => {
    await site.define({
      key: "parcel",
      fields: [
        { key: "name", type: "text" },
        { key: "weight", type: "decimal" },
        { key: "sent", type: "date" },
      ],
    });
    await site.createEach("parcel", { name: "Łukasz" }, { name: "Lutek" });
    const names = () => page.getByRole("table").getByRole("link", { name: /Łukasz|Lutek/ });

    await open(page, "/m/parcel/new");
    await expect(page.locator("html")).toHaveAttribute("dir", "rtl");
    await page.getByLabel("Name", { exact: true }).fill("طرد");
    await page.getByLabel("Weight").fill("١٬٢٣٤٫٥");
    await page.getByLabel("Sent").fill("٣١/١/٢٠٢٦");
    await page.keyboard.press("ControlOrMeta+s");
    await page.waitForURL(/parcel\/\d+/);
    expect((await site.all("parcel")).at(-1)?.values).toMatchObject({ weight: "1234.5", sent: "2026-01-31" });

    await open(page, "/m/parcel?sort=name");
    await expect(page.getByRole("table")).toContainText("١٬٢٣٤٫٥");
    await expect(names()).toHaveText(["Łukasz", "Lutek"]);
    const [sidebar, table] = await Promise.all(
      [page.getByRole("link", { name: "سلة المحذوفات" }), page.getByRole("table")].map((part) =>
        part.boundingBox(),
      ),
    );
    expect(sidebar?.x).toBeGreaterThan(table?.x ?? Infinity);

    try {
      await page.getByRole("button", { name: /قائمة المستخدم/ }).click();
      await page.getByLabel("اللغة").selectOption("Polski");
      await expect(page.locator("html")).toHaveAttribute("dir", "ltr");
      await expect(page.getByLabel("Język")).toHaveValue("pl");
      await expect(names()).toHaveText(["Lutek", "Łukasz"]);
    } finally {
      await site.api("PATCH", "me", { language: null });
    }
  });
});

test("messages are fetched once and kept, and no page carries them", async ({ page }) => {
  const fetched = page.waitForResponse(/\/messages\/en\?/);
  await open(page, "/trash");
  const response = await fetched;
  const { problems } = await response.json();
  expect(response.headers()).toMatchObject({
    "cache-control": expect.stringContaining("immutable"),
    "content-encoding": expect.stringMatching(/^(br|gzip)$/),
  });
  expect(await (await page.request.get("/trash")).text()).not.toContain(problems.bad_cursor);
  expect((await page.request.get("/messages/en?v=old")).headers()["cache-control"]).toBe("no-store");
  expect((await page.request.get("/messages/xx")).status()).toBe(404);
});
