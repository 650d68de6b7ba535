import type { Page } from "@playwright/test";
import { Webhook } from "standardwebhooks";
import { MailServer, smtpError } from "../testing/mail-server";
import { Receiver } from "../testing/receiver";
import { bareTest, expect, open, signIn } from "./support/test";

const test = bareTest.extend<{ smtp: MailServer; receiver: Receiver }>({
  async smtp({}, use) {
    const server = await MailServer.start();
    await use(server);
    await server.stop();
  },
  async receiver({}, use) {
    const receiver = await Receiver.start();
    await use(receiver);
    await receiver.stop();
  },
});

const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).last().click();

test("an administrator sets up a webhook, tests mail, retries what failed, and invites someone who then forgets their password", async ({
  newSite,
  page,
  context,
  smtp,
  receiver,
}) => {
  const site = await newSite({ ...smtp.settings, FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.0/8" });
  await (await site.start()).signIn();
  await signIn(context, site);
  const mail = { mail: "email", subject: "Welcome, {{name}}", text: "Hello", attach: ["default"] };
  await site.define({
    key: "customer",
    fields: ["name", "email"].map((key) => ({ key, type: "text" })),
    automations: [{ key: "greet", on: ["create"], steps: [mail, { webhook: "crm" }] }],
  });
  smtp.answer = () => Promise.reject(smtpError(550, "Relaying denied"));
  await site.create("customer", { name: "Acme", email: "acme@example.com" });

  await open(page, `${site.url}/settings/mail`);
  await click(page, "Send");
  await expect(page.getByText("The mail server refused it: 550 Relaying denied")).toBeVisible();
  await expect.poll(async () => (await site.api("GET", "deliveries?state=failed")).items).toHaveLength(2);
  smtp.answer = () => undefined;
  await click(page, "Send");
  await expect(page.getByText("The server accepted the message.")).toBeVisible();

  await open(page, `${site.url}/settings/webhooks`);
  await click(page, "crm");
  await page.getByLabel("Address").fill("nowhere");
  await click(page, "Save");
  await expect(page.getByText("The address must start with https://")).toBeVisible();
  await page.getByLabel("Address").fill(receiver.url);
  await click(page, "Save");
  const secret = await page.getByText(/^whsec_/).innerText();
  await click(page, "Done");
  await click(page, "Send a test");
  await expect(page.getByText("The receiver accepted the test event.")).toBeVisible();
  await expect(page.getByText("has no webhook for them")).toBeHidden();

  await open(page, `${site.url}/settings/deliveries`);
  const rows = page.getByRole("region", { name: "Deliveries" }).getByRole("listitem");
  await expect(rows).toContainText(["There is no webhook “crm”.", "550 Relaying denied"]);
  await expect(rows.last().getByRole("link", { name: "Acme" })).toHaveAttribute(
    "href",
    /^\/m\/customer\/\d+$/,
  );
  await rows.first().getByRole("button", { name: "Retry" }).click();
  await expect(rows).toContainText(["Delivered", "Failed"]);
  await page.getByLabel("Kind").selectOption("mail");
  await expect(rows).toHaveCount(1);
  await click(page, "Retry all that failed");
  await page.getByRole("dialog").getByRole("button", { name: "Retry" }).click();
  await expect(rows).toContainText(["Delivered"]);
  const { body, headers } = receiver.received[1];
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "customer.create" });
  expect(smtp.to("acme@example.com")[1].attachments[0].content.subarray(0, 5).toString()).toBe("%PDF-");

  await open(page, `${site.url}/settings/users`);
  await click(page, "Add user");
  await page.getByLabel("Name", { exact: true }).fill("Bea");
  await page.getByLabel("Email", { exact: true }).fill("bea@example.com");
  await page.getByLabel("Their language").selectOption("de");
  await click(page, "Invite");
  await expect(page.getByText("An invitation is on its way to bea@example.com.")).toBeVisible();
  const linkIn = async (place: number) => {
    await expect.poll(() => smtp.to("bea@example.com")).toHaveLength(place + 1);
    return /^http\S+$/m.exec(smtp.to("bea@example.com")[place].text!)![0];
  };
  const token = new URL(await linkIn(0)).hash.slice(1);
  expect(smtp.to("bea@example.com")[0].subject).toMatch(/^Ihre Einladung/);
  await site.api("POST", "/api/auth/set-password", { token, password: "soon forgotten" });

  await context.clearCookies();
  await open(page, `${site.url}/login`);
  await expect(page.getByRole("button", { name: "Sign in", exact: true })).toBeEnabled();
  await page.getByLabel("Email").fill("bea@example.com");
  await page.getByRole("link", { name: "Forgot your password?" }).click();
  await expect(page.getByRole("button", { name: "Send me a link" })).toBeEnabled();
  await expect(page.getByLabel("Email")).toHaveValue("bea@example.com");
  await click(page, "Send me a link");
  await expect(page.getByText("a link is on its way")).toBeVisible();
  await open(page, await linkIn(1));
  await page.getByLabel("Password").fill("well remembered");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(`${site.url}/`);
});

test("a restored site says that it is paused, and that its mail has no server", async ({
  newSite,
  page,
  context,
}) => {
  const [site, copy] = [await newSite(), await newSite()];
  await (await site.start()).signIn();
  const steps = [{ mail: "'acme@example.com'", subject: "Hello", text: "Hello" }];
  await site.define({ key: "note", fields: [], automations: [{ key: "tell", on: ["create"], steps }] });
  await site.create("note");
  const archive = `${site.dataDir}/site.fieldhouse`;
  expect((await site.run(["backup", archive]).finished()).status).toBe(0);
  expect((await copy.run(["restore", archive]).finished()).status).toBe(0);
  await (await copy.start()).signIn();
  await signIn(context, copy);

  await open(page, `${copy.url}/settings/deliveries`);
  await expect(page.getByText("Mail is waiting, because this site has no mail server.")).toBeVisible();
  await click(page, "Resume");
  await page.getByLabel("Skip all that is waiting").uncheck();
  await click(page, "Resume");
  await expect(page.getByText("Deliveries are paused")).toBeHidden();
  await page.getByRole("link", { name: "Set up mail" }).click();
  await expect(page.getByText("Messages that are waiting: 1.")).toBeVisible();
  await open(page, `${copy.url}/settings/system`);
  await expect(page.getByText("Mail is waiting, and there is no mail server.")).toBeVisible();
  await open(page, `${copy.url}/forgot-password`);
  await expect(page.getByText("This site sends no mail.")).toBeVisible();
});
