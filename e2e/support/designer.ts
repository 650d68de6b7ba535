import { expect, type Page } from "@playwright/test";
import { addCondition, asText, chooseIn, chooseWork } from "./builders";

/** Models are given by key where they are opened, and all else by the words on the screen. */

interface Relation {
  to: string | string[];
  reverse?: string;
  choices?: string;
  /** The suggested narrowings to take. */
  suggested?: string[];
  steps?: string[];
  through?: string;
  onDelete?: "Refuse the delete" | "Delete this record too" | "Clear this field";
  tick?: ("Required" | "Unique" | "Mutual")[];
}

type RuleType = "Unique together" | "No overlap" | "Check";

interface Total {
  over: string;
  work: string;
  of?: string;
  /** A yes or no that the records must have. */
  where?: string;
  /** The formula that the builder should write. */
  gives?: string;
}

/** The designer, as an administrator clicks and types through it. Its controls are disabled until its script has loaded. */
export class Designer {
  constructor(
    private readonly page: Page,
    private readonly origin = "",
  ) {}

  subtype(label: string, parent: string) {
    return this.model(label, parent);
  }

  async model(label: string, parent?: string) {
    await this.page.goto(`${this.origin}/settings/models?new`);
    await this.control("Label (English)").fill(label);
    if (parent) await this.control("Subtype of").selectOption({ label: parent });
    await this.submit("Create model");
    await this.page.waitForURL(/models\/\w+$/);
  }

  /** Adds a field, with whatever `fill` sets in its drawer. */
  async field(model: string, type: string, label: string, fill?: () => Promise<void>) {
    await this.open(model);
    await this.page.getByRole("button", { name: "Add field" }).click();
    await this.pickType(type);
    await this.control("Label (English)").fill(label);
    await fill?.();
    await this.submit();
    await expect(this.row(label)).toBeVisible();
  }

  reference(model: string, label: string, relation: Relation) {
    return this.field(model, "Reference", label, () => this.relate(relation));
  }

  references(model: string, label: string, relation: Relation) {
    return this.field(model, "Many references", label, () => this.relate(relation));
  }

  computed(model: string, label: string, formula: string, writes: Record<string, string> = {}) {
    return this.field(model, "Computed", label, async () => {
      await this.typeFormula("Formula", formula);
      for (const [field, becomes] of Object.entries(writes)) {
        await this.control("Typing in it sets").selectOption({ label: field });
        await this.typeFormula(`${field} becomes`, becomes);
      }
    });
  }

  total(model: string, label: string, { over, work, of, where, gives }: Total) {
    return this.field(model, "Computed", label, async () => {
      await this.drawer.getByRole("button", { name: "Build a total" }).click();
      await chooseWork(this.drawer, work);
      await chooseIn(this.drawer, "Records", over);
      if (of) await chooseIn(this.drawer, "Field or value", of);
      if (where) await addCondition(this.drawer, where, "Only those where…");
      if (gives) await expect(await asText(this.drawer, "Formula")).toHaveText(gives);
    });
  }

  async lookups(model: string, ...fields: string[]) {
    await this.open(model);
    await this.page.getByRole("button", { name: "Add lookups" }).click();
    for (const name of fields) await this.drawer.getByRole("checkbox", { name, exact: true }).check();
    await this.submit(/^Add \d+ field/);
  }

  /** Gives an inherited field a read-only default of the subtype's own. */
  async fixDefault(model: string, field: string, value: string) {
    await this.edit(model, field);
    await this.control("Default").fill(value);
    await this.tick("Read-only");
    await this.submit();
  }

  async onDelete(model: string, field: string, label: NonNullable<Relation["onDelete"]>) {
    await this.edit(model, field);
    await this.control("When the target is deleted").selectOption({ label });
    await this.submit();
  }

  /** Fills in a new rule's drawer, and leaves it open. A text is typed, and a list is chosen from a select. */
  async startRule(model: string, type: RuleType, controls: Record<string, string | string[]>) {
    await this.open(model);
    await this.page.getByRole("button", { name: "Add rule" }).click();
    await this.page.getByRole("menuitem", { name: type }).click();
    for (const [name, given] of Object.entries(controls)) {
      const [, language] = /\((?!English)(\w+)\)$/.exec(name) ?? [];
      if (language && (await this.control(name).count()) === 0) await this.addLanguage(language);
      if (name === "Must be true") await this.typeFormula(name, String(given));
      else if (typeof given === "string") await this.control(name).fill(given);
      else for (const label of given) await this.control(name).selectOption({ label });
    }
  }

  async rule(...args: Parameters<Designer["startRule"]>) {
    await this.startRule(...args);
    await this.submit();
  }

  async allowDrafts(model: string) {
    await this.openSettings(model);
    await this.tick("Allow drafts");
    await this.submit();
  }

  /** Opens a field's drawer. */
  async edit(model: string, field: string) {
    await this.open(model);
    await this.row(field).click();
  }

  /** Picks another type for a field, and leaves its drawer open. */
  async retype(model: string, field: string, type: string) {
    await this.edit(model, field);
    await this.drawer.getByRole("button", { name: "Change type" }).click();
    await this.pickType(type);
  }

  async editAsRows(model: string, relation: string) {
    await this.page.goto(`/settings/models/${model}/form`);
    await this.page.getByRole("button", { name: "Add related records" }).click();
    await this.page.getByRole("menuitem", { name: relation, exact: true }).click();
    await this.page.getByRole("button", { name: "Save", exact: true }).click();
    await expect(this.page.getByText("Unsaved changes")).toBeHidden();
  }

  private get drawer() {
    return this.page.getByRole("dialog").filter({ has: this.page.getByRole("button", { name: "Cancel" }) });
  }

  private async typeFormula(label: string, formula: string) {
    await (await asText(this.drawer, label)).fill(formula);
  }

  private control(label: string) {
    return this.drawer.getByLabel(label, { exact: true });
  }

  private row(label: string) {
    return this.page.getByRole("listitem").getByRole("button", { name: new RegExp(`^${label} [a-z]`) });
  }

  private async addLanguage(name: string) {
    await this.drawer.getByRole("button", { name: "Add a language" }).click();
    await this.page.getByRole("button", { name: new RegExp(`^${name} `) }).click();
  }

  private pickType(type: string) {
    return this.drawer.getByRole("button", { name: new RegExp(`^${type} [A-Z]`) }).click();
  }

  private tick(name: string) {
    return this.drawer.getByRole("checkbox", { name: new RegExp(`^${name}`) }).check();
  }

  private async open(model: string) {
    const address = `${this.origin}/settings/models/${model}`;
    if (!this.page.url().endsWith(address)) await this.page.goto(address);
  }

  private async openSettings(model: string) {
    await this.open(model);
    await this.page.getByRole("button", { name: "Model settings" }).click();
  }

  private async relate({
    to,
    reverse,
    choices,
    suggested = [],
    steps = [],
    through,
    onDelete,
    tick = [],
  }: Relation) {
    for (const label of [to].flat()) await this.control("Refers to").selectOption({ label });
    if (reverse) await this.control("Name from the other side").fill(reverse);
    if (choices) await this.typeFormula("Offer only records where", choices);
    for (const name of suggested) await this.drawer.getByRole("button", { name }).click();
    for (const label of steps) await this.control("Pick in steps").selectOption({ label });
    if (through) await this.control("Links are records of").selectOption({ label: through });
    if (onDelete) await this.control("When the target is deleted").selectOption({ label: onDelete });
    for (const name of tick) await this.tick(name);
  }

  private async submit(name: string | RegExp = "Save") {
    await this.drawer.getByRole("button", { name, exact: true }).click();
    await expect(this.drawer).toBeHidden();
  }
}
