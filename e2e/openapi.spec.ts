import { execFile } from "node:child_process";
import { copyFile, mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { Validator } from "@seriousme/openapi-schema-validator";
import openapiTypeScript, { astToString } from "openapi-typescript";
import { placeOrder } from "./support/integration";
import { expect, open, test } from "./support/test";

test("a client that is generated from the document type-checks, and works", async ({ site }, {
  outputDir,
}) => {
  const { id, key } = await site.api("POST", "keys", { name: "Generated client" });
  const sent = { cookie: "", authorization: `Bearer ${key}` };
  const { body: document } = await site.call("GET", "openapi.json", undefined, sent);
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });

  await mkdir(outputDir, { recursive: true });
  const script = path.join(outputDir, "integration.ts");
  await writeFile(path.join(outputDir, "fieldhouse.ts"), astToString(await openapiTypeScript(document)));
  await copyFile("e2e/support/integration.ts", script);
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module preserve".split(" ");
  const checked = promisify(execFile)(process.execPath, [
    "node_modules/typescript/bin/tsc",
    ...flags,
    script,
  ]);
  expect(await checked.catch(({ stdout, message }) => stdout || message)).toEqual({ stdout: "", stderr: "" });

  expect(await placeOrder(document.servers[0].url, key)).toEqual({
    total: "25.00",
    status: "paid",
    isTheirs: true,
    refusals: ["unknown_option", "read_only", "required"],
    deleted: 204,
  });
  await site.api("DELETE", `keys/${id}`);
});

test("the reference leads from the keys to a model's operations and fields", async ({ page }) => {
  await open(page, "/account");
  await page.getByRole("link", { name: "API reference" }).click();
  await page
    .getByRole("navigation", { name: "Parts of the API" })
    .getByRole("link", { name: "Orders" })
    .click();
  const creating = page.locator("details", { hasText: "Create a record" });
  await creating.locator("summary").click();
  await expect(creating.getByRole("group", { name: "Example" })).toContainText('{"values":{"customer":"…"}}');
  await creating.getByRole("link", { name: "order.Create" }).click();
  await expect(page.getByRole("heading", { name: "order.Create" })).toBeInViewport();
  const fields = page.locator('[id="schema-order.Values"]').getByRole("term");
  await expect(fields.filter({ hasText: "total" })).toContainText("read-only");

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "OpenAPI document" }).click();
  expect((await download).suggestedFilename()).toBe("openapi.json");
});
