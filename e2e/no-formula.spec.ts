import type { Page } from "@playwright/test";
import { addCondition, asText, chooseIn, pickFromMenu } from "./support/builders";
import { Designer } from "./support/designer";
import { addRow, input, save } from "./support/form";
import { expectColumns } from "./support/list";
import { expectAccessible } from "./support/screens";
import type { Site } from "./support/site";
import { bareTest, expect, open, pick, signIn, test } from "./support/test";

const enterRecords =
  (page: Page, site: Site) =>
  async (model: string, typed: object, picked = {}, more?: () => Promise<void>) => {
    await open(page, `${site.url}/m/${model}/new`);
    for (const [label, text] of Object.entries(typed)) await input(page, label).fill(text);
    for (const [label, title] of Object.entries<string>(picked)) await pick(page, label, title);
    await more?.();
    await save(page);
    return page.url();
  };

bareTest(
  "an empty site is designed, translated and filled in with no formula typed",
  async ({ page, context, newSite }) => {
    bareTest.slow();
    const site = await (await newSite()).start();
    await signIn(context, site);
    const designer = new Designer(page, site.url);
    const formula = page.getByRole("group", { name: "Formula", exact: true });

    for (const label of ["Customer", "Contact", "Project", "Kind", "Task"]) {
      await designer.model(label);
      await designer.field(label.toLowerCase(), "Text", "Name");
    }
    await designer.reference("contact", "Customer", { to: "Customer" });
    await designer.reference("project", "Customer", { to: "Customer" });
    await designer.reference("project", "Contact", {
      to: "Contact",
      suggested: ["Only contacts of this project’s customer"],
    });
    await designer.field("kind", "Yes or no", "Billable");
    await designer.field("kind", "Decimal", "Rate", () =>
      page.getByLabel("Currency", { exact: true }).fill("EUR"),
    );
    await designer.reference("task", "Project", { to: "Project" });
    await designer.reference("task", "Kind", { to: "Kind" });
    await designer.field("task", "Decimal", "Hours");
    await designer.field("task", "Computed", "Cost", async () => {
      await chooseIn(formula, "Field or value", "Hours");
      await formula.getByRole("button", { name: "Calculate or join with more" }).click();
      await pickFromMenu(page, "Kind → Rate");
      await formula.getByLabel("Operation").selectOption("×");
    });
    await designer.total("project", "Billable hours", {
      over: "Tasks",
      work: "The sum",
      of: "Hours",
      where: "Kind → Billable",
    });
    await designer.total("project", "Average cost", { over: "Tasks", work: "The average", of: "Cost" });

    await open(page, `${site.url}/settings/labels`);
    await page.getByRole("button", { name: "Add a language" }).click();
    await page.getByRole("button", { name: /^Polish / }).click();
    await page.getByRole("combobox", { name: "Model" }).selectOption("Project");
    const polish = {
      "Plural: Projects": "Projekty",
      "Field: Name": "Nazwa",
      "Field: Customer": "Klient",
      "Field: Contact": "Kontakt",
      "Field: Billable hours": "Godziny płatne",
    };
    for (const [text, words] of Object.entries(polish)) await page.getByLabel(`${text} (Polish)`).fill(words);
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await expect(page.getByText("Unsaved changes")).toBeHidden();

    const enter = enterRecords(page, site);
    const expectOnlyContact = async (name: string) => {
      await input(page, "Contact").click();
      await expect(page.getByRole("option")).toHaveText([name, "Add new"]);
      await page.getByRole("option", { name }).click();
    };
    await enter("customer", { Name: "Acme" });
    await enter("customer", { Name: "Birch" });
    await enter("contact", { Name: "Ann" }, { Customer: "Acme" });
    await enter("contact", { Name: "Bob" }, { Customer: "Birch" });
    await enter("project", { Name: "Roof" }, { Customer: "Acme" }, () => expectOnlyContact("Ann"));
    await enter("kind", { Name: "Building", Rate: "91" }, {}, () => input(page, "Billable").check());
    await enter("kind", { Name: "Travel", Rate: "10" });
    await enter("task", { Name: "Tiles", Hours: "10.5" }, { Project: "Roof", Kind: "Building" });
    await enter("task", { Name: "Gutter", Hours: "2" }, { Project: "Roof", Kind: "Building" });
    await enter("task", { Name: "Drive", Hours: "4" }, { Project: "Roof", Kind: "Travel" });

    await site.stop();
    await site.start();

    await open(page, `${site.url}/m/task`);
    await expectColumns(page, { Cost: ["€955.50", "€182.00", "€40.00"] });
    await page.getByRole("button", { name: "Filter", exact: true }).click();
    await pickFromMenu(page, "Project → Contact → Customer");
    await pick(page, "Value", "Acme");
    await addCondition(page.getByRole("dialog"), "Kind → Billable");
    await page.getByLabel("Condition", { exact: true }).last().selectOption("is not");
    await page.getByRole("button", { name: "Apply" }).click();
    await expectColumns(page, { Name: ["Drive"] });
    await expect(page.getByRole("button", { name: "Project → Contact → Customer is Acme" })).toBeVisible();
    await expect(page.getByRole("button", { name: "Kind → Billable is not Yes" })).toBeVisible();

    await open(page, `${site.url}/m/project/new`);
    await pick(page, "Customer", "Birch");
    await expectOnlyContact("Bob");
    page.once("dialog", (dialog) => dialog.accept());
    await designer.edit("project", "Billable hours");
    await expect(formula.getByRole("combobox", { name: /^(Field|Records)/ })).toHaveText([
      "The sum",
      "Tasks",
      "Hours",
      "Kind → Billable",
    ]);
    await expectAccessible(page, "a total");

    await open(page, `${site.url}/m/project`);
    await expectColumns(page, { Contact: ["Ann"], "Billable hours": ["12.5"], "Average cost": ["€392.50"] });
    await page.getByRole("button", { name: /^User menu/ }).click();
    await page.getByLabel("Language").selectOption("Polski");
    await page.keyboard.press("Escape");
    await expect(page.getByRole("heading", { name: "Projekty" })).toBeVisible();
    await expectColumns(page, {
      Nazwa: ["Roof"],
      Klient: ["Acme"],
      Kontakt: ["Ann"],
      "Godziny płatne": ["12,5"],
    });
  },
);

bareTest("preparatory exams and cycle bounds need no formula either", async ({ page, context, newSite }) => {
  bareTest.slow();
  const site = await (await (await newSite()).start()).signIn();
  await signIn(context, site);
  const designer = new Designer(page, site.url);
  const enter = enterRecords(page, site);

  for (const label of ["Course", "Exam", "Project", "Kind"]) {
    await designer.model(label);
    await designer.field(label.toLowerCase(), "Text", "Name");
  }
  await designer.reference("exam", "Course", { to: "Course" });
  await designer.model("Prerequisite");
  await designer.reference("prerequisite", "Exam", { to: "Exam", onDelete: "Delete this record too" });
  await designer.reference("prerequisite", "First", {
    to: "Exam",
    suggested: ["Only exams of this prerequisite’s exam’s course", "Not this prerequisite’s exam itself"],
  });
  await designer.model("Milestone");
  await designer.reference("milestone", "Project", { to: "Project" });
  await designer.reference("milestone", "Kind", { to: "Kind" });
  await designer.field("milestone", "Date", "Entered");
  await designer.field("kind", "Yes or no", "Is cycle");
  const ofCycles = { over: "Milestones", of: "Entered", where: "Kind → Is cycle" };
  await designer.total("project", "Starts", { ...ofCycles, work: "The least or earliest" });
  await designer.total("project", "Ends", { ...ofCycles, work: "The greatest or latest" });

  const expectOffered = async (exam: string) => {
    await input(page, "First, row 1").click();
    await expect(page.getByRole("option")).toHaveText([exam, "Add new"]);
    await page.getByRole("option", { name: exam }).click();
  };
  for (const Name of ["Maths", "Art"]) await enter("course", { Name });
  await enter("exam", { Name: "Algebra" }, { Course: "Maths" });
  await enter("exam", { Name: "Drawing" }, { Course: "Art" });
  const topology = await enter("exam", { Name: "Topology" }, { Course: "Art" }, async () => {
    await addRow(page, "Prerequisites");
    await expectOffered("Drawing");
    await pick(page, "Course", "Maths");
    await expectOffered("Algebra");
  });
  await enter("project", { Name: "Bridge" });
  await enter("kind", { Name: "Cycle" }, {}, () => input(page, "Is cycle").check());
  const otherKind = await enter("kind", { Name: "Other" });
  const milestones = { "2026-03-01": "Cycle", "2026-05-01": "Cycle", "2026-01-01": "Other" };
  for (const [Entered, Kind] of Object.entries(milestones)) {
    await enter("milestone", { Entered }, { Project: "Bridge", Kind });
  }

  await site.stop();
  await site.start();

  await open(page, `${site.url}/m/project`);
  await expectColumns(page, { Starts: ["1 Mar 2026"], Ends: ["1 May 2026"] });
  await open(page, otherKind);
  await input(page, "Is cycle").check();
  await save(page);
  await open(page, `${site.url}/m/project`);
  await expectColumns(page, { Starts: ["1 Jan 2026"], Ends: ["1 May 2026"] });

  // Topology is in Maths too, and is still not offered to itself.
  await open(page, topology);
  await expect(input(page, "First, row 1")).toHaveValue("Algebra");
  await expectOffered("Algebra");
  const [[maths], [, drawing]] = [await site.all("course"), await site.all("exam")];
  expect(
    await site.refusal("POST", "models/exam/records", {
      values: { course: maths.id },
      children: { prerequisites: { create: [{ values: { first: drawing.id } }] } },
    }),
  ).toBe("422 prerequisites.create.0.first: not_in_choices");
});

test("a rule is built by keyboard, is not saved half finished, and goes to text and back", async ({
  page,
  site,
  designer,
}) => {
  const whole = (key: string) => ({ key, type: "integer" });
  await site.define(
    { key: "hall", fields: [whole("seats")] },
    { key: "concert", fields: [whole("sold"), { key: "hall", type: "reference", to: "hall" }] },
  );
  await designer.startRule("concert", "Check", { "Message (English)": "The hall is full." });
  const rule = page.getByRole("group", { name: "Must be true" });
  const search = async (words: string) => {
    await expect(page.getByRole("combobox", { name: "Find a field" })).toBeFocused();
    await page.keyboard.type(words);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("listbox")).toBeHidden();
  };
  await rule.getByRole("button", { name: "Add a condition" }).press("Enter");
  await search("sold");
  await expect(rule.getByRole("combobox", { name: "Field", exact: true })).toBeFocused();
  await expect(page.getByRole("dialog").getByRole("alert")).toBeHidden();
  await page.keyboard.press("Control+s");
  await expect(rule.getByLabel("Value")).toHaveAccessibleDescription("Give a value to compare with.");

  await rule.getByLabel("Condition", { exact: true }).selectOption("is at most");
  await rule.getByRole("combobox", { name: "Compare with" }).press("Enter");
  await search("seats");
  const text = await asText(page, "Must be true");
  await expect(text).toHaveText("sold <= hall.seats");

  await text.fill("sold <= hall.seats or abs() = 1");
  for (let left = ") = 1".length; left > 0; left -= 1) await text.press("ArrowLeft");
  await chooseIn(page.getByRole("dialog"), "Insert a field", "Sold");
  await expect(text).toBeFocused();
  await expect(text).toHaveText("sold <= hall.seats or abs(sold) = 1");
  await page.getByRole("button", { name: "Use the builder" }).click();
  await expect(rule.getByRole("combobox", { name: "Compare with" })).toHaveText("Hall → Seats");
  await expect(rule.getByRole("textbox", { name: "Formula" })).toHaveValue("abs(sold) = 1");
  await rule.getByLabel("Condition", { exact: true }).selectOption("is less than");
  await expectAccessible(page, "a condition");
  await page.keyboard.press("Control+s");
  await expect(rule).toBeHidden();
  await expect(page.getByRole("region", { name: "Rules" })).toContainText(
    "Sold is less than Hall → Seats or",
  );
  const { rules } = (await site.api("GET", "schema")).models.find(({ key }: any) => key === "concert");
  expect(rules[0].formula).toBe("sold < hall.seats or abs(sold) = 1");
});
