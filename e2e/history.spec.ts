import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { choose, input, save } from "./support/form";
import { expectAccessible } from "./support/screens";
import type { Site } from "./support/site";
import { cells, expect, open, pick, testOnSite } from "./support/test";

const test = testOnSite();

test.beforeAll(async ({ site }) => {
  await site.api("POST", "schema/apply", await readFile("examples/club.json", "utf8"));
});

const path = (model: string, id: string) => `models/${model}/records/${id}`;
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function votedPost(site: Site, title: string) {
  const [author] = await site.createEach("member", { name: `Fan of ${title}` });
  const [topic] = await site.createEach("topic", { name: `About ${title}` });
  const { id } = await site.create("post", { title, body: "First words", topics: [topic] });
  const [vote] = await site.createEach("vote", { author, post: id, points: 3 });
  return { id, author, topic, vote };
}

test("of 20 simultaneous requests one is stored, and match gives all the same record", async ({ site }) => {
  const race = async (route: string, values: (index: number) => object) =>
    Promise.all(
      Array.from({ length: 20 }, (_, index) => site.call("POST", route, { values: values(index) })),
    );
  const statuses = (answers: { status: number }[]) => answers.map(({ status }) => status).sort();
  const oneAnd = (rest: number) => [201, ...Array(19).fill(rest)].sort();
  const { id: post } = await votedPost(site, "Raced");
  const [first, second] = await site.createEach("member", { name: "One" }, { name: "Two" });

  expect(
    statuses(
      await race("models/consultation/records", (index) => ({
        day: "2026-05-04",
        start: `17:${10 + index}`,
        end: "18:00",
      })),
    ),
  ).toEqual(oneAnd(422));
  expect(statuses(await race("models/vote/records", () => ({ post, author: first })))).toEqual(oneAnd(422));
  const matched = await race("models/vote/records?match=author,post", () => ({ post, author: second }));
  expect([statuses(matched), new Set(matched.map(({ body }) => body.id)).size]).toEqual([oneAnd(200), 1]);
  expect([
    (await site.all("consultation")).length,
    (await site.api("GET", path("post", post))).values.score,
  ]).toEqual([1, 5]);
});

test("the second of two editors sees both values, in the form and in its rows, and chooses", async ({
  page,
  site,
}) => {
  const { id, vote } = await votedPost(site, "Shared");
  await open(page, `/m/post/${id}`);
  await input(page, "Title").fill("Shared, mine");
  await page.getByLabel("Body").fill("My words");
  await page.getByLabel(/^Points/).fill("4");
  await site.update("post", id, { title: "Shared, theirs" });
  await site.update("vote", vote, { points: 5 });

  await page.keyboard.press("Control+s");
  await button(page, "Keep editing").click();
  await expect(button(page, "Save")).toHaveAttribute("aria-busy", "false");
  await button(page, "Save").click();
  await expect(button(page, "Save with these")).toBeDisabled();
  await page.getByRole("radio", { name: "Theirs Shared, theirs" }).check();
  await page.getByRole("radio", { name: "Yours 4" }).check();
  await expectAccessible(page, "collision");
  await site.update("post", id, { body: "Their words, later still" });
  await button(page, "Save with these").click();
  await page.getByRole("radio", { name: "Yours My words" }).check();
  await button(page, "Save with these").click();

  await expect(page.getByText("Saved Shared, theirs")).toBeVisible();
  await expect(input(page, "Title")).toHaveValue("Shared, theirs");
  expect((await site.api("GET", path("post", id))).values).toMatchObject({ body: "My words", score: 4 });
});

test("history shows old and new values and links, and reverts to a version", async ({ page, site }) => {
  const { id, topic } = await votedPost(site, "Logged");
  const [other] = await site.createEach("topic", { name: "Gardening" });
  await site.update("post", id, { title: "Logged twice", body: null, topics: [other] });
  await site.api("DELETE", path("post", id));
  await site.api("POST", `${path("post", id)}/restore`);

  await open(page, `/m/post/${id}`);
  await button(page, "History and comments").click();
  const entries = page.getByRole("complementary", { name: "History" }).getByRole("listitem");
  await expect(entries).toHaveText([
    /^Restored by ada/,
    /^Deleted by ada/,
    /^Changed by ada.*TitleLoggedLogged twice.*TopicsGardeningAbout Logged/,
    /^Changed by ada.*VotesFan of Logged on Logged.*Points3/,
    /^Added by ada/,
  ]);
  await expectAccessible(page, "history");
  await entries.last().getByRole("button", { name: "Revert to this" }).click();
  await button(page, "Revert").click();
  await expect(input(page, "Title")).toHaveValue("Logged");
  expect((await site.api("GET", path("post", id))).values).toMatchObject({
    body: "First words",
    topics: [{ id: topic }],
  });
  expect((await site.api("GET", `${path("post", id)}/history?limit=1`)).items).toMatchObject([
    { version: 6, action: "revert" },
  ]);

  await open(page, "/");
  await expect(page.getByRole("region", { name: "Recently opened" }).getByRole("link").first()).toContainText(
    "Logged",
  );
  await expectAccessible(page, "home");
});

test("a list and a record are shown as they were", async ({ page, site }) => {
  const { id, vote } = await votedPost(site, "Bygone");
  const [{ at }] = (await site.api("GET", `${path("vote", vote)}/history`)).items;
  await site.update("vote", vote, { points: 9 });
  await site.api("DELETE", path("post", id));
  expect(await site.column("post", "score", { asOf: at, filter: "score = 3", search: "Bygone" })).toEqual([
    3,
  ]);
  expect(await site.refusal("GET", "models/post/records?asOf=soon")).toBe("400 asOf: not_datetime");

  await open(page, `/m/post?search=Bygone&asOf=${at}`);
  expect(await cells(page, "Score")).toEqual(["3"]);
  await page.getByRole("link", { name: "Bygone", exact: true }).click();
  await expect(input(page, "Score")).toHaveText("3");
  await expect(page.getByRole("link", { name: "It is now in the trash" })).toBeVisible();
  await expectAccessible(page, "past");

  await open(page, `/m/member?asOf=${at}`);
  await button(page, "As of").click();
  await page.getByLabel("Date and time").fill("31/01/2020");
  await expectAccessible(page, "as-of");
  await page.keyboard.press("Enter");
  await expect(page.getByText("As it was on 31 Jan 2020, 23:59.")).toBeVisible();
  await expect(page.getByText("No records at that moment")).toBeVisible();
  await button(page, "Back to the present").click();
  await expect(page.getByRole("link", { name: "Fan of Bygone" })).toBeVisible();
});

test("a deleted record comes back from its toast or from the trash, until that is emptied", async ({
  page,
  site,
}) => {
  const { id } = await votedPost(site, "Binned");
  await open(page, `/m/post/${id}`);
  await choose(page, "Delete");
  await button(page, "Delete").click();
  await page.waitForURL("**/m/post");
  await page.getByRole("button", { name: "Undo", includeHidden: true }).click();
  await expect(input(page, "Score")).toHaveText("3");

  await site.api("DELETE", path("post", id));
  const { id: usurper } = await site.create("post", { title: "Binned" });
  await page.getByRole("link", { name: "Trash" }).click();
  await expect(page.getByRole("heading", { name: "Trash" })).toBeVisible();
  await expectAccessible(page, "trash");
  await button(page, "Restore Binned").dblclick({ delay: 60 });
  await expect(page.getByRole("dialog")).toContainText("Title must be unique");
  await expect(input(page, "Title")).toBeFocused();
  await expectAccessible(page, "restore");
  await page.keyboard.type("Binned, the first\n");
  await expect(page.getByText("Restored Binned, the first")).toBeVisible();
  expect((await site.api("GET", path("post", id))).values).toMatchObject({
    score: 3,
    topics: [{ title: "About Binned" }],
  });

  await site.api("DELETE", path("post", usurper));
  await site.api("DELETE", path("post", id));
  await open(page, "/trash");
  const restores: string[] = [];
  page.on("request", (request) => request.url().endsWith("/restore") && restores.push(request.url()));
  await button(page, "Restore Binned, the first").dblclick();
  await expect(button(page, "Restore Binned, the first")).toBeHidden();
  expect(restores).toHaveLength(1);
  await button(page, "Empty the trash…").click();
  expect((await site.call("GET", `${path("post", usurper)}/history`)).status).toBe(200);
  await button(page, "Erase for good").click();
  await expect(page.getByText("The trash is empty")).toBeVisible();
  expect(await site.refusal("POST", `${path("post", usurper)}/restore`)).toBe("404 : not_in_trash");
});

test("a record whose target is in the trash says so, and takes another", async ({ page, site }) => {
  const { author, vote } = await votedPost(site, "Orphaned");
  await site.createEach("member", { name: "Stand-in" });
  await site.api("DELETE", path("vote", vote));
  await site.api("DELETE", path("member", author));
  await open(page, "/trash?model=vote");
  await button(page, "Restore Fan of Orphaned on Orphaned").click();
  await expect(page.getByRole("dialog")).toContainText(
    "Author refers to Fan of Orphaned, which is in the trash.",
  );
  await pick(page, "Author", "Stand-in");
  await button(page, "Restore").click();
  await expect(page.getByText("Restored Stand-in on Orphaned")).toBeVisible();
});

test("an application is saved half-finished, and checked in full when it is finished", async ({
  page,
  site,
}) => {
  await open(page, "/m/application/new");
  await input(page, "Applicant").fill("Ola");
  await input(page, "Accepted").selectOption("Yes");
  await button(page, "Save as draft").click();
  await expect(page.getByText("This is a draft.")).toBeVisible();
  await input(page, "Applicant").fill("Ola Nowak");
  await save(page);

  await open(page, "/m/application");
  await expect(page.getByRole("row", { name: "Ola Nowak" })).toContainText("Draft");
  await expect(page.getByRole("link", { name: "Ola Nowak" })).toHaveCSS("unicode-bidi", "plaintext");
  await expectAccessible(page, "draft-list");
  await page.getByRole("link", { name: "Ola Nowak" }).click();
  await button(page, "Finish").click();
  await expect(input(page, "Email")).toHaveAccessibleDescription("Email is required.");
  await input(page, "Email").fill("ola@example.com");
  await button(page, "Finish").click();
  await expect(input(page, "Decision date")).toHaveAccessibleDescription("A decision needs its date.");
  await expectAccessible(page, "draft");
  await input(page, "Decision date").fill("01/03/2026");
  await button(page, "Finish").click();
  await expect(page.getByText("This is a draft.")).toBeHidden();
  expect(await site.column("application", "name", { filter: "not _draft" })).toEqual(["Ola Nowak"]);
});
