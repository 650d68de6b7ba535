import { input, save } from "./support/form";
import { model, reference } from "./support/models";
import { expectAccessible } from "./support/screens";
import { credentials } from "./support/site";
import { expect, open, testOnSite } from "./support/test";

const test = testOnSite();

const mechanic = { email: "mo@example.com", password: "a long password" };

test("assigning a repair tells the mechanic, and so does a comment that mentions them", async ({
  page,
  site,
}) => {
  await site.api("POST", "schema/apply", {
    models: [
      model(
        "repair",
        { name: "text", note: "text", mechanic: reference("user") },
        {
          views: [{ key: "mine", label: "My repairs", filter: "mechanic = $user" }],
          automations: [
            {
              key: "assigned",
              on: ["create", "update"],
              when: "mechanic != $old.mechanic",
              steps: [{ notify: "mechanic", text: "{{$user.name}} gave you {{name}}" }],
            },
          ],
        },
      ),
    ],
    roles: [
      { key: "mechanic", grants: ["repair", "user"].map((key) => ({ model: key, actions: ["read"] })) },
    ],
  });
  const mo = await site.api("POST", "users", { ...mechanic, name: "Mo Kowal", roles: ["mechanic"] });
  const me = await site.api("GET", "me");
  const { id } = await site.create("repair", { name: "Digger", mechanic: mo.id });
  const panel = page.getByRole("complementary", { name: "History" });
  const composer = panel.getByRole("textbox", { name: "Write a comment" });
  const entry = page.getByRole("navigation").getByRole("link", { name: /^Inbox/ });
  await page.setViewportSize({ width: 1600, height: 900 });

  await test.step("a comment with a mention outlives a save, and joins the timeline", async () => {
    await open(page, `/m/repair/${id}`);
    await composer.pressSequentially("<b>Look</b> @ko");
    await expect(panel.getByRole("listbox")).toHaveAttribute("aria-busy", "false");
    await expect(panel.getByRole("option")).toHaveText([/Mo Kowal/]);
    await expectAccessible(page, "mentioning");
    await composer.press("Enter");
    await composer.pressSequentially("today");
    await input(page, "Note").fill("Leaks");
    await save(page);
    await expect(panel.getByRole("listitem").first()).toContainText("Leaks");
    await expect(composer).toHaveValue("<b>Look</b> @Mo Kowal today");
    await composer.press("Control+Enter");
    await expect(panel.getByRole("listitem").first()).toContainText("<b>Look</b> @Mo Kowal today");
    await expect(composer).toHaveValue("");
    await expect(panel.getByRole("button", { name: "Following" })).toBeVisible();
  });

  await test.step("an answer comes live, and leaves what is being typed", async () => {
    await composer.fill("Half a thought");
    await site.signIn(mechanic);
    await site.api("POST", `models/repair/records/${id}/comments`, { text: "On my way" });
    await site.signIn(credentials);
    await expect(panel.getByRole("listitem").first()).toContainText("On my way");
    await expect(entry).toHaveText("Inbox1 unread");
    await expect(composer).toHaveValue("Half a thought");
  });

  await test.step("it is edited, and another's is deleted", async () => {
    await panel.getByRole("button", { name: "Edit" }).click();
    await panel.getByRole("textbox", { name: "Your comment" }).fill("@Mo Kowal tomorrow");
    await panel.getByRole("button", { name: "Update" }).click();
    await expect(panel.getByRole("listitem").nth(1)).toContainText("edited");
    await panel.getByRole("button", { name: "Delete" }).first().click();
    await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
    await expect(panel).not.toContainText("On my way");
    await expect(entry).toHaveText("Inbox");
  });

  await test.step("the mechanic finds both at home, and works through the inbox by keyboard", async () => {
    await page.request.post("/api/auth/sign-in/email", { data: mechanic });
    await open(page, "/");
    await expect(page.getByRole("region", { name: "Inbox" }).getByRole("listitem")).toContainText([
      `${me.name} mentioned you: @Mo Kowal tomorrow`,
      `${me.name} gave you Digger`,
    ]);
    await expect(page.getByRole("region", { name: "Your views" }).getByRole("link")).toHaveText(
      "My repairs1",
    );
    await open(page, "/inbox");
    await expect(entry).toHaveText("Inbox2 unread");
    for (const key of ["j", "ArrowDown", "k", "Enter"]) await page.keyboard.press(key);
    await expect(page).toHaveURL(`/m/repair/${id}#comments`);
    await expect(entry).toHaveText("Inbox1 unread");

    await entry.click();
    await site.create("repair", { name: "Crane", mechanic: mo.id });
    await expect(page.getByRole("main").getByRole("listitem")).toHaveCount(3);
    await page.getByRole("button", { name: "Mark all as read" }).click();
    await expect(page.getByRole("button", { name: "Mark as unread" })).toHaveCount(3);
    for (const key of ["j", "u"]) await page.keyboard.press(key);
    await expect(entry).toHaveText("Inbox1 unread");
  });

  await test.step("a mention leads to its comment in a window of any width", async () => {
    for (const width of [390, 1366]) {
      await page.setViewportSize({ width, height: 800 });
      await open(page, "/inbox");
      await page.getByRole("listitem").filter({ hasText: "mentioned you" }).getByRole("link").click();
      await expect(page.getByRole("textbox", { name: "Write a comment" })).toBeVisible();
      await expect(page.getByRole("listitem").filter({ hasText: "@Mo Kowal tomorrow" })).toBeVisible();
    }
  });

  await test.step("they choose what comes by mail", async () => {
    await open(page, "/account");
    const saved = page.waitForResponse("**/inbox/mail");
    await page.getByRole("checkbox", { name: /records that I follow/ }).check();
    expect(await (await saved).json()).toEqual({ mentions: true, notifications: true, followed: true });
  });
});
