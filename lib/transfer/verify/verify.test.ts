import { expect, it } from "vitest";
import { faults, onNewSite, query } from "../../../testing/archives";
import {
  admin,
  change,
  create,
  createMany,
  define,
  defineFields,
  english,
  update,
} from "../../../testing/site";
import { createUser } from "../../auth/users";
import { longTransaction } from "../../db/long-transaction";
import { fixtures } from "../../fields/types.fixtures";
import { wordProblem } from "../../i18n/messages";
import { fieldByKey, rootId } from "../../models/definitions";
import { applyBlueprint, getCatalog } from "../../schema/apply";
import { verify } from ".";

async function shop() {
  await define(
    { key: "tag", fields: [{ key: "name", type: "text", required: true, maxLength: 5 }] },
    {
      key: "bill",
      fields: [
        { key: "tags", type: "references", to: "tag" },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
      ],
    },
    {
      key: "line",
      fields: [
        { key: "bill", type: "reference", to: "bill", reverse: "lines" },
        { key: "amount", type: "integer", min: 0 },
        { key: "reason", type: "text", requiredWhen: "amount > 100" },
      ],
    },
    { key: "gift", extends: "line", fields: [{ key: "card", type: "reference", to: ["tag", "gift"] }] },
  );
  const tag = (await create("tag", { name: "Red" })).id;
  const bill = (await create("bill", { tags: [tag] })).id;
  const line = (await create("line", { bill, amount: 2 })).id;
  const gift = (await create("gift", { bill, amount: 3, card: tag })).id;
  return { tag, bill, line, gift };
}

async function storedModel(key: string) {
  const model = (await getCatalog(admin)).storedModels.find((candidate) => candidate.key === key)!;
  return { model, table: `fieldhouse_data.model_${rootId(model)}` };
}

async function setColumns(key: string, id: string, assignments: string) {
  await query(`UPDATE ${(await storedModel(key)).table} SET ${assignments} WHERE id = $1`, id);
}

/** Writes JSON into a record behind the write path's back. */
async function plant(key: string, id: string, field: string, json: string) {
  const { slot } = fieldByKey((await storedModel(key)).model, field)!;
  await setColumns(key, id, `data = data || jsonb_build_object('${slot}', $json$${json}$json$::jsonb)`);
}

const found = async () =>
  (await faults()).map(({ model, record, path, code }) => `${model} ${record} ${path} ${code}`);

it("finds nothing in what the write path leaves, however the definitions have changed since", () =>
  onNewSite(async () => {
    const { line } = await shop();
    for (const [type, { settings, values }] of Object.entries(fixtures)) {
      const key = type.toLowerCase();
      await defineFields(key, { key: "x", type, ...settings });
      await createMany(
        key,
        [...values, null].map((x) => ({ x })),
      );
    }
    await defineFields("choice", {
      key: "x",
      options: [{ key: "fresh", renamedFrom: "new" }, { key: "done" }, { key: "PG-13" }],
    });
    await defineFields("decimal", { key: "x", scale: 20 });
    await defineFields("tag", { key: "late", type: "integer", required: true, default: 1 });
    await defineFields("bill", { key: "not_yet_stored", type: "computed", formula: "count(lines)" });
    await update("line", line, { reason: "Soon removed" });
    await defineFields("line", { key: "reason", remove: true });
    const toInteger = { key: "text", fields: [{ key: "x", type: "integer" }] };
    await applyBlueprint(admin, { format: 1, models: [toInteger] }, { allowLoss: true });
    expect(await verify(admin, () => {})).toMatchObject({
      faults: 0,
      records: expect.toSatisfy((n) => n > 60),
    });
  }));

it("does not ask for a value that came to be required while nobody saved the record", () =>
  onNewSite(async () => {
    const { line, bill } = await shop();
    await defineFields("bill", { key: "approval", type: "text", requiredWhen: "total > 50" });
    await update("line", line, { amount: 60 });
    await defineFields("user", { key: "desk", type: "text" });
    await update("user", admin.userId!, { desk: "A" });
    await defineFields("user", { key: "desk", required: true });
    await createUser(admin, { email: "bob@example.com", name: "Bob", password: "long enough", roles: [] });
    expect(await found()).toEqual([]);
    await expect(change("bill", { id: bill, values: { tags: [] } })).rejects.toThrow("approval: required");
  }));

it("finds references and links to records that are gone, or of the wrong model", () =>
  onNewSite(async () => {
    const { tag, line, gift } = await shop();
    const other = (await create("gift", { card: gift })).id;
    await plant("gift", other, "card", `"${line}"`);
    await query(`DELETE FROM ${(await storedModel("tag")).table}`);
    const [link] = await query(`SELECT id FROM ${(await storedModel("bill.tags")).table}`);
    await plant("bill.tags", link, "from", "null");
    expect(await found()).toEqual([
      `gift ${gift} card stored_dangling`,
      `gift ${other} card stored_dangling`,
      `bill.tags ${link} from required`,
      `bill.tags ${link} to stored_dangling`,
    ]);
    expect(wordProblem((await faults())[0], english).message).toBe(
      `Card refers to #${tag}, and there is no such record of tag, gift.`,
    );
  }));

it("finds a stored total that differs from its formula, and does not trust the totals under it", () =>
  onNewSite(async () => {
    await shop();
    await define(
      { key: "client", fields: [{ key: "spent", type: "computed", formula: "sum(bills, total)" }] },
      { key: "bill", fields: [{ key: "client", type: "reference", to: "client", reverse: "bills" }] },
    );
    const client = (await create("client")).id;
    const bill = (await create("bill", { client })).id;
    await plant("line", (await create("line", { bill, amount: 5 })).id, "amount", "7");
    expect(await found()).toEqual([`bill ${bill} total stored_total`, `client ${client} spent stored_total`]);
    expect(wordProblem((await faults())[0], english).message).toBe(
      "Total is stored as 5, but its formula gives 7.",
    );
  }));

it("finds missing values, except in a draft", () =>
  onNewSite(async () => {
    const { tag } = await shop();
    const line = (await create("line", { amount: 101, reason: "Large" })).id;
    await plant("tag", tag, "name", "null");
    await plant("line", line, "reason", "null");
    expect(await found()).toEqual([`tag ${tag} name required`, `line ${line} reason required`]);
    await setColumns("tag", tag, "draft = true");
    expect(await found()).toEqual([`line ${line} reason required`]);

    await defineFields("post", { key: "readers", type: "references", to: "user", required: true });
    const post = (await create("post", { readers: [admin.userId] })).id;
    await query(`DELETE FROM ${(await storedModel("post.readers")).table}`);
    expect(await found()).toContain(`post ${post} readers required`);
  }));

it("finds values that do not fit their type or settings, or that SQL would misread", () =>
  onNewSite(async () => {
    const cases: [field: object, json: string, code: string][] = [
      [{ type: "text", maxLength: 2 }, '"abc"', "too_long"],
      [{ type: "text" }, '""', "stored_form"],
      [{ type: "integer", max: 5 }, "6", "too_large"],
      [{ type: "integer", required: true }, '"abc"', "not_integer"],
      [{ type: "decimal", scale: 1 }, '"1.25"', "too_many_places"],
      [{ type: "boolean" }, '"maybe"', "not_boolean"],
      [{ type: "date", required: true }, '"2026-02-30"', "not_date"],
      [{ type: "time" }, '"17:15"', "stored_form"],
      [{ type: "datetime" }, '"2026-01-31T16:15:00+02:00"', "stored_form"],
      [{ type: "choice", options: [{ key: "a" }] }, '"b"', "unknown_option"],
      [{ type: "multiChoice", options: [{ key: "a" }] }, '{"a": 1}', "not_list"],
      [{ type: "email" }, '"nobody"', "not_email"],
      [{ type: "sequence" }, "7", "not_text"],
      [{ type: "reference", to: "user" }, '"-1"', "not_reference"],
    ];
    await defineFields("thing", ...cases.map(([field], index) => ({ key: `f${index}`, ...field })));
    const { id } = await create("thing", { f3: 1, f6: "2026-01-01" });
    for (const [index, [, json]] of cases.entries()) await plant("thing", id, `f${index}`, json);
    expect(await found()).toEqual(cases.map(([, , code], index) => `thing ${id} f${index} ${code}`));
  }));

it("goes on past a value that PostgreSQL cannot cast, and names what could not be checked for it", () =>
  onNewSite(async () => {
    const { bill, line } = await shop();
    const bills = await createMany(
      "bill",
      Array.from({ length: 1_500 }, () => ({})),
    );
    const last = bills.at(-1)!;
    await plant("line", (await create("line", { bill: last, amount: 1 })).id, "amount", "2");
    await plant("line", line, "amount", '"two"');
    expect(await found()).toEqual([
      `bill ${bill} total stored_unreadable`,
      `bill ${last} total stored_total`,
      `line ${line} amount not_integer`,
      `line ${line} reason stored_unreadable`,
    ]);
  }));

it("finds records that break a rule, even one whose constraint has been dropped, but not one that time has broken", () =>
  onNewSite(async () => {
    await define({
      key: "stay",
      fields: [
        { key: "code", type: "integer", unique: true },
        ...["room", "guests"].map((key) => ({ key, type: "integer" })),
        ...["start", "end", "due"].map((key) => ({ key, type: "date" })),
      ],
      rules: [
        { key: "fits", type: "check", formula: "guests <= 4", message: "Too many guests." },
        { key: "ahead", type: "check", formula: "due >= today()" },
        { key: "once", type: "unique", fields: ["room", "start"] },
        { key: "free", type: "noOverlap", start: "start", end: "end", per: ["room"] },
      ],
    });
    const [a, b, c] = await createMany(
      "stay",
      [1, 2, 3].map((room) => ({ code: room, room, start: "2026-01-01", end: "2026-01-05" })),
    );
    const { table } = await storedModel("stay");
    const drops = await query(
      `SELECT CASE WHEN indisexclusion THEN format('ALTER TABLE %s DROP CONSTRAINT %I', indrelid::regclass, relname)
         ELSE format('DROP INDEX %s', indexrelid::regclass) END
       FROM pg_index JOIN pg_class ON oid = indexrelid WHERE indrelid = $1::regclass AND NOT indisprimary`,
      table,
    );
    for (const drop of drops) await query(drop);
    await plant("stay", b, "room", "1");
    await plant("stay", c, "code", "1");
    await plant("stay", c, "guests", "5");
    await plant("stay", c, "due", '"2001-01-01"');
    expect(await found()).toEqual([
      `stay ${c} rules.fits rule_broken`,
      ...[a, c].map((id) => `stay ${id} code duplicate`),
      ...[a, b].map((id) => `stay ${id} rules.once duplicate_together`),
      ...[a, b].map((id) => `stay ${id} rules.free overlap`),
    ]);

    await plant("stay", c, "end", '"soon"');
    expect(await found()).toContain(`stay ${c} end not_date`);
    expect(await found()).toContain("stay undefined rules.free stored_unreadable");
  }));

it("finds a record of no known subtype, and one that holds no values at all", () =>
  onNewSite(async () => {
    const { tag } = await shop();
    const stray = (await create("line")).id;
    await setColumns("line", stray, "subtype = 1");
    await setColumns("tag", tag, "data = '[]'");
    expect(await found()).toEqual([`tag ${tag}  stored_shapeless`, `line ${stray}  stored_subtype`]);
  }));

it("sees one moment, and keeps no lock that a change of definitions would wait for", () =>
  onNewSite(async () => {
    const { bill } = await shop();
    await defineFields("tag", { key: "name", unique: true });
    await createMany(
      "line",
      Array.from({ length: 2_500 }, () => ({ bill, amount: 1 })),
    );
    const { table } = await storedModel("line");
    let outcome: Promise<unknown> | undefined;
    // The lines are read after the tags, and they are held back until the change has been made.
    await longTransaction({ mode: "write" }, async ({ connection }) => {
      let locked: Promise<unknown> | undefined;
      const progress = () => void (locked ??= connection.query(`LOCK ${table}`));
      outcome = verify(admin, () => {}, { progress });
      await expect.poll(() => locked !== undefined).toBe(true);
      await locked;
      await defineFields("tag", { key: "name", unique: false });
      await connection.query(`DELETE FROM ${table}`);
    });
    expect(await outcome).toEqual({ faults: 0, records: 2_506 });
    expect(await found()).toEqual([`bill ${bill} total stored_total`]);
  }));
