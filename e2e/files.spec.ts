import type { Locator, Page } from "@playwright/test";
import { picture } from "../testing/picture";
import { input, save } from "./support/form";
import { expectAccessible } from "./support/screens";
import { expect, open, test } from "./support/test";

const text = (name: string, size = 5) => ({ name, mimeType: "text/plain", buffer: Buffer.alloc(size, "x") });
const png = async (name: string, color?: string) => ({
  name,
  mimeType: "image/png",
  buffer: await picture(640, 480, color).png().toBuffer(),
});

const loadedWidth = (image: Locator) =>
  expect.poll(() => image.evaluate((one: HTMLImageElement) => one.naturalWidth));

async function drop(page: Page, target: Locator, ...names: string[]) {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const name of all) transfer.items.add(new File([name], name));
    return transfer;
  }, names);
  await target.dispatchEvent("drop", { dataTransfer });
}

test("files are dropped on a form, and a light list shows their thumbnails", async ({ page, site }) => {
  await site.define({
    key: "platter",
    fields: [
      { key: "name", type: "text" },
      { key: "photo", type: "file", accept: "image/*", maxBytes: 100_000 },
      { key: "time", type: "duration" },
      { key: "description", type: "longText" },
      { key: "notes", type: "file", multiple: true },
    ],
  });
  await site.create("platter", { name: "Bread", time: 5400, description: `${"Knead. ".repeat(50)}The end.` });
  await open(page, "/m/platter/new");
  await input(page, "Name").fill("Soup");
  await input(page, "Photo").setInputFiles(text("large.png", 100_001));
  await expect(page.getByText("large.png is too large: Photo takes files of up to 100 kB.")).toBeVisible();
  await input(page, "Photo").setInputFiles(text("fake.png"));
  await expect(page.getByText("fake.png is not of a kind that Photo takes: image/*.")).toBeVisible();
  await input(page, "Photo").setInputFiles(await png("soup.png"));
  await expect(page.getByRole("link", { name: "soup.png" })).toBeVisible();

  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/api/v1/files", (route) => held.then(() => route.continue()));
  await drop(page, input(page, "Notes"), "one.txt", "two.txt", "three.txt", "żur.txt");
  await expect(page.getByRole("progressbar", { name: "Uploading one.txt" })).toBeVisible();
  await page.getByRole("button", { name: "Stop uploading two.txt" }).click();
  await page.keyboard.press("Control+s");
  await expect(page.getByText("Wait until Notes has finished uploading.")).toBeVisible();
  await expectAccessible(page, "a form with uploads");
  release();
  await expect(page.getByRole("link", { name: "żur.txt" })).toBeVisible();
  await page.getByRole("button", { name: "Remove three.txt" }).click();
  await save(page);
  const [{ values }] = await site.all("platter", { search: "Soup" });
  expect(values.notes.map(({ name }: any) => name)).toEqual(["one.txt", "żur.txt"]);

  // A set, because the form that was just saved may still be fetching the same thumbnail.
  const fetched = new Set<string>();
  page.on(
    "request",
    (request) => request.url().includes("/files/") && fetched.add(new URL(request.url()).pathname),
  );
  await open(page, "/m/platter");
  await loadedWidth(page.getByRole("link", { name: "soup.png" }).locator("img")).toBe(160);
  await expect(
    page.getByRole("row", { name: "Bread" }).getByRole("img", { name: "No picture" }),
  ).toBeVisible();
  await expect(page.getByRole("row", { name: "Bread" })).toContainText("1 hr 30 min");
  expect([...fetched]).toEqual([`${values.photo.url}/thumbnail`]);
  expect(await page.content()).not.toContain("The end.");
  await expectAccessible(page, "a list with files");
});

test("a default image is uploaded in the designer", async ({ page, site }) => {
  await site.define({ key: "story", fields: [{ key: "cover", type: "file", accept: ["image/*"] }] });
  const openField = async () => {
    await open(page, "/settings/models/story");
    await page.getByRole("button", { name: "Cover cover File" }).click();
  };
  await openField();
  await input(page, "Default").setInputFiles(await png("blank.png", "teal"));
  await expect(page.getByRole("link", { name: "blank.png" })).toBeVisible();
  const applied = page.waitForResponse(/schema\/apply(?!.*dryRun)/);
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  expect((await applied).ok()).toBe(true);
  await openField();
  await loadedWidth(page.getByRole("dialog").locator("img")).toBe(160);
  await open(page, "/m/story/new");
  await expect(page.getByRole("link", { name: "blank.png" })).toBeVisible();
});

test("an uploaded page or drawing is saved, and not run", async ({ page, site }) => {
  const script = '<script>localStorage.ran = "yes"</script>';
  await open(page, "/");
  for (const [name, content] of [
    ["page.html", script],
    ["żaba.svg", `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`],
  ]) {
    const { url } = await site.upload(name, content);
    const { text: body, headers } = await site.call("GET", url);
    expect(body).toBe(content);
    expect(headers.get("content-security-policy")).toMatch(/^sandbox; default-src 'none'/);
    expect(headers.get("x-content-type-options")).toBe("nosniff");
    expect((await site.call("GET", url, undefined, { cookie: "" })).status).toBe(401);
    const saved = page.waitForEvent("download");
    await page.evaluate((address) => location.assign(address), url);
    expect((await saved).suggestedFilename()).toBe(name);
  }
  expect(await page.evaluate(() => localStorage.ran)).toBeUndefined();
});

test("an upload may be larger than other requests, up to its own limit", async ({ site }) => {
  const { url, size } = await site.upload("large.txt", Buffer.alloc(12 * 2 ** 20, "x"));
  expect([size, (await site.call("GET", url)).text.length]).toEqual([12 * 2 ** 20, 12 * 2 ** 20]);
  await expect(site.upload("vast.bin", Buffer.alloc(101 * 2 ** 20))).rejects.toThrow(/413.*upload_too_large/);
});
