import { beforeAll, describe, expect, it, vi } from "vitest";
import { query } from "../../../testing/archives";
import { upload, useDataFolder } from "../../../testing/files";
import { add, computed, edits, outcome, reads, text, to, userWith } from "../../../testing/grants";
import { heldOpen } from "../../../testing/held-open";
import { defineInvoices, invoiceWith, ISSUED, issue } from "../../../testing/invoices";
import {
  admin,
  change,
  column,
  createMany,
  define,
  english,
  history,
  list,
  queriesDuring,
  read,
  refused,
  remove,
  restore,
  titles,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { limits } from "../../limits";
import { addComment, listComments } from "../../messages/comments";
import { setFollowing } from "../../messages/comments/following";
import { writing } from "../context";
import { listTrash } from "../operations/trash";
import type { Values } from "../record";
import { save } from "../write";
import { mergeRecords, mergeWithin, previewMerge } from ".";
import { undoMerge } from "./undo";

useDataFolder();
useSite();

const many = (key: string, model: string, rest = {}) => ({ key, type: "references", to: model, ...rest });

beforeAll(async () => {
  await defineInvoices();
  await define(
    { key: "label", fields: [text("name")] },
    {
      key: "customer",
      drafts: true,
      fields: [
        text("name"),
        text("code", { unique: true }),
        text("phone"),
        { key: "active", type: "boolean", default: true },
        to("customer", { key: "sponsor", onDelete: "clear" }),
        many("labels", "label", { reverse: "customers" }),
        many("partners", "customer", { symmetrical: true }),
        computed("spent", "sum(quotes, amount)"),
      ],
    },
    { key: "firm", extends: "customer", fields: [many("trades", "label")] },
    { key: "contact", fields: [text("name"), to("customer", { onDelete: "cascade", reverse: "contacts" })] },
    {
      key: "quote",
      drafts: true,
      fields: [
        text("name"),
        to("customer", { reverse: "quotes" }),
        to("contact", { choices: "customer = $record.customer" }),
        to("customer", { key: "payer", onDelete: "clear", choices: "active" }),
        { key: "amount", type: "integer" },
        { key: "touched", type: "integer", updateFormula: "coalesce(touched, 0) + 1" },
      ],
      rules: [
        { key: "own_contact", type: "check", formula: "contact = null or contact.customer = customer" },
      ],
    },
    { key: "memo", fields: [text("name"), { key: "about", type: "reference", to: ["customer", "label"] }] },
    { key: "portal", fields: [text("name"), to("customer", { unique: true })] },
    { key: "licence", fields: [text("name"), to("firm")] },
    { key: "campaign", fields: [text("name"), many("audience", "customer")] },
    { key: "folder", fields: [text("name"), to("folder", { key: "parent", tree: true })] },
  );
});

const merge = (id: string, from: string[], values?: Values, model = "customer", actor = admin) =>
  mergeRecords(actor, model, id, { from, values });
const undo = (token: string, model = "customer", actor = admin) => undoMerge(actor, model, token);
const customers = async (...names: string[]) =>
  createMany(
    "customer",
    names.map((name) => ({ name })),
  );
const target = async (model: string, id: string, key = "customer") =>
  (await read(model, id))[key]?.id ?? null;

/** Every value on the site, except the stamps. */
async function everything(models = ["customer", "contact", "quote", "memo", "portal", "campaign", "folder"]) {
  const pages = await Promise.all(models.map((model) => list(model, { limit: 500 })));
  return pages.map(({ items }) =>
    items.map(({ id, draft, values }) => ({ id, draft, ...values, touched: null })),
  );
}

describe("a merge", () => {
  it("moves references of every kind, and its undo parts the records again", async () => {
    const a = await add("customer", { name: "Acme" });
    const b = await add("firm", { name: "ACME", code: "A1", phone: "555" });
    const c = await add("customer", { name: "Acme Ltd", sponsor: b });
    const [contact, fan] = [await add("contact", { customer: b }), await add("customer", { sponsor: c })];
    const quote = await add("quote", { customer: b, contact, payer: c, amount: 7 });
    const draft = (await change("quote", { draft: true, values: { customer: c } })).id;
    const [memo, portal] = [await add("memo", { about: b }), await add("portal", { customer: c })];
    await update("customer", a, { sponsor: b });
    const before = await everything();

    const preview = await previewMerge(admin, "customer", a, { from: [b, c] }, english);
    expect(preview.moves.map(({ label, count }) => `${count} ${label}`).sort()).toEqual([
      "1 Contact",
      "1 Customer",
      "1 Memo",
      "1 Portal",
      "2 Quote",
    ]);
    expect(await everything()).toEqual(before);

    const { record, undo: token } = await merge(a, [b, c], { code: "A1" });
    expect(record.values).toMatchObject({ code: "A1", phone: null, spent: 7, sponsor: { id: a } });
    expect([
      ...[
        await target("contact", contact),
        await target("quote", quote),
        await target("quote", quote, "payer"),
      ],
      ...[await target("quote", draft), await target("memo", memo, "about"), await target("portal", portal)],
      await target("customer", fan, "sponsor"),
    ]).toEqual(Array(7).fill(a));
    expect((await listTrash(admin)).items.map(({ id }) => id).sort()).toEqual([b, c].sort());
    expect((await history("customer", a))[0].merge).toMatchObject({
      role: "kept",
      records: [{ id: b }, { id: c }],
    });
    expect((await history("customer", b))[0]).toMatchObject({
      action: "delete",
      merge: { role: "merged", records: [{ id: a }] },
    });

    expect(await undo(token)).toEqual({ count: 2 });
    expect(await everything()).toEqual(before);
    expect(await outcome(undo(token))).toBe("404 : nothing_to_undo");
  });

  it("joins links from both sides without making one twice", async () => {
    const [x, y, z] = await createMany("label", [{ name: "x" }, { name: "y" }, { name: "z" }]);
    const [friend] = await customers("Friend");
    const a = await add("customer", { name: "A", labels: [x, z], partners: [friend] });
    const b = await add("firm", { name: "B", labels: [x, y], trades: [y], partners: [a] });
    await update("customer", friend, { partners: { add: [b] } });
    await createMany("campaign", [{ audience: [a, b] }, { audience: [b] }]);
    const before = await everything();

    const { record, undo: token } = await merge(a, [b]);
    expect([titles(record.values.labels), titles(record.values.partners)]).toEqual([
      ["x", "y", "z"],
      ["Friend"],
    ]);
    expect((await column("campaign", "audience")).map(titles)).toEqual([["A"], ["A"]]);
    await undo(token);
    expect(await everything()).toEqual(before);

    const edited = await merge(a, [b], { labels: { remove: [y, z] } });
    expect(titles(edited.record.values.labels)).toEqual(["x"]);
    await undo(edited.undo);
    expect(await everything()).toEqual(before);
    expect(titles((await read("firm", b)).trades)).toEqual(["y"]);
  });

  it("drops a link's record only where that loses nothing", async () => {
    await define(
      { key: "course", fields: [text("name")] },
      { key: "pupil", fields: [text("name"), many("courses", "course", { through: "enrolment" })] },
      { key: "enrolment", fields: [to("pupil"), to("course"), text("grade")] },
    );
    const [course, a, b] = [await add("course", {}), await add("pupil", {}), await add("pupil", {})];
    const [, second] = await createMany(
      "enrolment",
      [a, b].map((pupil) => ({ pupil, course, grade: pupil })),
    );
    const both = await merge(a, [b], {}, "pupil");
    expect(await column("enrolment", "grade")).toHaveLength(2);
    await undo(both.undo, "pupil");

    await define({ key: "enrolment", rules: [{ key: "once", type: "unique", fields: ["pupil", "course"] }] });
    expect(await refused(merge(a, [b], {}, "pupil"))).toMatchObject({
      status: 422,
      records: [{ id: second }],
    });
    await update("enrolment", second, { grade: a });
    const before = await everything(["pupil", "enrolment"]);
    const one = await merge(a, [b], {}, "pupil");
    expect(await column("enrolment", "grade")).toEqual([a]);
    await undo(one.undo, "pupil");
    expect(await everything(["pupil", "enrolment"])).toEqual(before);
  });

  it("puts the kept record in the place of an ancestor that it absorbs", async () => {
    const ids: string[] = [];
    for (const name of "abcd") ids.push(await add("folder", { name, parent: ids.at(-1) ?? null }));
    const [top, upper, middle, lowest] = ids;
    const before = await everything();
    const { undo: token } = await merge(lowest, [upper], {}, "folder");
    expect([await target("folder", lowest, "parent"), await target("folder", middle, "parent")]).toEqual([
      top,
      lowest,
    ]);
    await undo(token, "folder");
    expect(await everything()).toEqual(before);
  });

  it("takes comments, followers and messages along, and back", async () => {
    const [a, b] = await customers("A", "B");
    const [uma, ivo] = [await userWith([reads("customer")]), await userWith([reads("customer")])];
    const at = (id: string) => ({ model: "customer", id });
    await setFollowing(uma.actor, at(b), true);
    for (const id of [a, b]) await setFollowing(ivo.actor, at(id), true);
    await writing(admin, (context) =>
      save(
        context,
        context.catalog.model("customer"),
        [a, b].map((id) => ({ id, values: { phone: "1" } })),
      ),
    );
    await addComment(admin, at(b), { text: "Pays late" });
    const told = () =>
      query(
        `SELECT kind || ' ' || record_id FROM fieldhouse.message WHERE user_id = '${uma.id}' ORDER BY id LIMIT 2`,
      );
    const follows = () =>
      query("SELECT record_id || ' ' || user_id FROM fieldhouse.follow ORDER BY record_id, user_id");
    const before = [await told(), await follows()];

    const { undo: token } = await merge(a, [b]);
    expect(await listComments(uma.actor, at(a), {})).toMatchObject({
      following: true,
      items: [{ text: "Pays late" }],
    });
    expect(await told()).toEqual([`change ${a}`, `comment ${a}`]);
    await addComment(admin, at(a), { text: "Later" });
    await undo(token);
    expect((await listComments(admin, at(a), {})).items).toMatchObject([{ text: "Later" }]);
    expect((await listComments(admin, at(b), {})).items).toMatchObject([{ text: "Pays late" }]);
    expect(await told()).toEqual(before[0]);
    expect(await follows()).toEqual(expect.arrayContaining(before[1]));
    expect((await listComments(uma.actor, at(a), {})).following).toBe(false);
  });

  it("moves the references of an adopted table, but does not merge its rows", async () => {
    await adoptNew("legacy", "CREATE TABLE ticket (id serial PRIMARY KEY, name text)");
    await define({ key: "ticket", fields: [to("customer")] });
    const [a, b] = await customers("A", "B");
    const [one, other] = [await add("ticket", { customer: b }), await add("ticket", {})];
    const { undo: token } = await merge(a, [b]);
    expect(await target("ticket", one)).toBe(a);
    await undo(token);
    expect(await target("ticket", one)).toBe(b);
    expect(await outcome(merge(one, [other], {}, "ticket"))).toBe("422 : merge_needs_trash");
  });

  it("fires automations, and takes back what they set in the records that moved", async () => {
    await define({
      key: "visit",
      fields: [text("name"), to("customer")],
      automations: [
        {
          key: "mark",
          on: ["update"],
          when: "customer.name = 'Kept'",
          steps: [{ set: { name: "'moved'" } }],
        },
      ],
    });
    const [a, b] = await customers("Kept", "B");
    const visit = await add("visit", { name: "first", customer: b });
    const { undo: token } = await merge(a, [b]);
    expect((await read("visit", visit)).name).toBe("moved");
    await undo(token);
    expect(await read("visit", visit)).toMatchObject({ name: "first", customer: { id: b } });
  });

  it("makes as many queries for 200 referring records as for 2", async () => {
    const counts = [];
    for (const length of [2, 200]) {
      const [a, b] = await customers("A", "B");
      await createMany("quote", Array(length).fill({ customer: b, amount: 1 }));
      await createMany("contact", Array(length).fill({ customer: b }));
      await createMany("campaign", Array(length).fill({ audience: [b] }));
      let token = "";
      const merging = await queriesDuring(async () => (token = (await merge(a, [b])).undo));
      const all = [merging, await queriesDuring(() => undo(token))];
      counts.push(all.map((texts) => texts.filter((one) => !/ANALYZE|reltuples/i.test(one)).length));
    }
    expect(counts[1]).toEqual(counts[0]);
  });
});

describe("a refused merge", () => {
  it("says what is wrong with the request", async () => {
    const [a, b] = await customers("A", "B");
    const draft = (await change("customer", { draft: true })).id;
    const tooMany = Array.from({ length: limits.mergedRecords + 1 }, (_, index) => `9${index}00`);
    expect(await outcome(merge(a, []))).toBe("422 from: merge_count");
    expect(await outcome(merge(a, tooMany))).toBe("422 from: merge_count");
    expect(await outcome(merge(a, [b, a]))).toBe("422 from: merge_into_itself");
    expect(await outcome(merge(a, ["x"]))).toBe("404 from: bulk_no_such_record");
    expect(await outcome(merge(a, [await add("label", {})]))).toBe("404 from: bulk_no_such_record");
    expect(await outcome(merge("x", [b]))).toBe("404 : no_such_record");
    expect(await outcome(merge(draft, [b]))).toBe("422 : merge_into_draft");
    expect(await outcome(merge(a, [b], { colour: 1, sponsor: b }))).toBe(
      "422 colour: unknown_field, sponsor: no_such_target",
    );
    expect(await outcome(undo("merge.nonsense"))).toBe("404 : nothing_to_undo");
  });

  it.each([
    ["portal", "customer", "duplicate"],
    ["quote", "payer", "not_in_choices"],
    ["licence", "firm", "no_such_target"],
  ])("names the %s that cannot move", async (model, key, code) => {
    const [a, b] = [await add("customer", { active: false }), await add("firm", {})];
    await add("portal", { customer: a });
    const id = await add(model, { name: "Stuck", [key]: b });
    const refusal = await refused(merge(a, [b]));
    expect(refusal).toMatchObject({ status: 422, code, path: `${model}.${key}`, records: [{ id }] });
    expect(refusal.message).toContain("Stuck");
    expect(await target(model, id, key)).toBe(b);
  });

  it("names a locked record, and the record that could be kept instead", async () => {
    const [a, b, c] = await createMany(
      "client",
      ["A", "B", "C"].map((name) => ({ name })),
    );
    const { id } = await invoiceWith({ name: "FV/1", client: c });
    await issue(id);
    const refusal = await refused(merge(a, [b, c], {}, "client"));
    expect(refusal).toMatchObject({
      status: 409,
      code: "locked",
      records: [{ id }],
      keepInstead: [{ id: c }],
    });
    expect(refusal.message).toBe(
      `This would change 1 record in Invoice (FV/1). ${ISSUED} You could keep this instead: C.`,
    );
    await issue((await invoiceWith({ client: a })).id);
    expect(await refused(merge(a, [c], {}, "client"))).toMatchObject({ code: "locked", keepInstead: [] });
    await merge(c, [b], {}, "client");
  });

  it("holds a locked record's lines and links too", async () => {
    const [products, tags] = [await createMany("product", [{}, {}]), await createMany("tag", [{}, {}])];
    const { id } = await invoiceWith({ name: "FV/2", tags: [tags[1]] }, { product: products[1] });
    await issue(id);
    for (const [model, [a, b]] of [
      ["product", products],
      ["tag", tags],
    ] as const) {
      const refusal = await refused(merge(a, [b], {}, model));
      expect(refusal).toMatchObject({ code: "locked", records: [{ id }], keepInstead: [{ id: b }] });
      expect(refusal.message).toContain("FV/2");
    }
  });
});

describe("under grants", () => {
  it("needs the right to edit one record, to delete the other, and to edit all that moves", async () => {
    const [a, b] = await customers("A", "B");
    const quote = await add("quote", { name: "Secret", customer: b });
    const by = async (...grants: object[]) => merge(a, [b], {}, "customer", (await userWith(grants)).actor);
    const clerk = edits("customer");
    expect(await outcome(by(reads("customer")))).toBe("403 : not_allowed");
    expect(await outcome(by({ model: "customer", actions: ["read", "update"] }))).toBe("403 : not_allowed");
    expect(await outcome(by(edits("customer", { where: "name = 'A'" })))).toBe(
      "404 from: bulk_no_such_record",
    );
    const editor = { model: "customer", actions: ["read", "update"] };
    const barred = by(editor, { model: "customer", actions: ["delete"], where: "name = 'A'" });
    expect(await outcome(barred)).toBe("403 from: not_allowed_here");
    expect(await outcome(by(clerk))).toBe("403 : takes_unseen");
    expect(await outcome(by(clerk, edits("quote", { where: "name != 'Secret'" })))).toBe(
      "403 : takes_others",
    );
    expect(await outcome(by(clerk, edits("quote", { readOnly: ["customer"] })))).toBe("403 : takes_others");
    await add("campaign", { audience: [b] });
    expect(await outcome(by(clerk, edits("quote")))).toBe("403 : takes_unseen");
    expect(await target("quote", quote)).toBe(b);
  });

  it("keeps links that the user cannot see without counting them, and is undone only by its user", async () => {
    const label = await add("label", { name: "hidden" });
    const [a, b] = [await add("customer", {}), await add("customer", { labels: [label] })];
    const quote = await add("quote", { customer: b });
    const { actor } = await userWith([edits("customer"), edits("quote")]);
    const { moves } = await previewMerge(actor, "customer", a, { from: [b] }, english);
    expect(moves).toEqual([{ model: "quote", label: "Quote", count: 1 }]);
    const { undo: token } = await merge(a, [b], {}, "customer", actor);
    expect(titles((await read("customer", a)).labels)).toEqual(["hidden"]);
    expect(await outcome(undo(token))).toBe("404 : nothing_to_undo");
    expect(await outcome(undo(token, "quote", actor))).toBe("404 : nothing_to_undo");
    await undo(token, "customer", actor);
    expect([await target("quote", quote), titles((await read("customer", b)).labels)]).toEqual([
      b,
      ["hidden"],
    ]);
  });
});

it("lets a user keep a file of the record that goes", async () => {
  await define({ key: "badge", fields: [text("name"), { key: "photo", type: "file" }] });
  const { id: photo } = await upload("face.txt", "a face");
  const [a, b] = [await add("badge", {}), await add("badge", { photo })];
  const { actor } = await userWith([edits("badge")]);
  const { record } = await merge(a, [b], { photo }, "badge", actor);
  expect(record.values.photo).toMatchObject({ name: "face.txt" });
});

describe("an undo", () => {
  it("keeps later edits, and is refused where it would overwrite one", async () => {
    const [a, b, c] = await customers("A", "B", "C");
    const quote = await add("quote", { name: "Q", customer: b });
    const { undo: token } = await merge(a, [b], { phone: "1" });
    const added = await add("quote", { customer: a });
    await update("customer", a, { name: "Renamed" });
    await update("quote", quote, { customer: c, amount: 5 });
    expect(await refused(undo(token))).toMatchObject({
      status: 409,
      code: "edit_conflict",
      records: [{ id: quote }],
    });
    await update("quote", quote, { customer: a });
    await remove("quote", quote);
    expect(await outcome(undo(token))).toBe("409 : undo_deleted_since");
    await restore("quote", quote);
    await undo(token);
    expect(await read("customer", a)).toMatchObject({ name: "Renamed", phone: null });
    expect(await read("quote", quote)).toMatchObject({ amount: 5, customer: { id: b } });
    expect(await target("quote", added)).toBe(a);
  });

  it("goes back through a chain of merges, and not past a restore", async () => {
    const [a, b, c] = await customers("A", "B", "C");
    const quote = await add("quote", { customer: c });
    const [first, second] = [await merge(b, [c]), await merge(a, [b])];
    expect(await outcome(undo(first.undo))).toBe("409 : undo_deleted_since");
    await undo(second.undo);
    await undo(first.undo);
    expect(await target("quote", quote)).toBe(c);
    const third = await merge(a, [c]);
    await restore("customer", c);
    expect(await outcome(undo(third.undo))).toBe("409 : merge_parted_since");
  });
});

describe("a race", () => {
  type Work = Parameters<typeof writing>[1];
  const WAITING =
    "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  const merging =
    (id: string, from: string): Work =>
    (context) =>
      mergeWithin(context, context.catalog.model("customer"), id, { from: [from] });

  /** Starts the second while the first is uncommitted, and lets the first commit once the second has had to wait. */
  async function race<Result>(first: Work, second: () => Promise<Result>): Promise<Result> {
    const finish = await heldOpen((pause) =>
      writing(admin, (context) => first(context).then(pause), { model: "customer" }),
    );
    const late = second();
    late.catch(() => {});
    await vi.waitFor(async () => expect(await query(WAITING)).toHaveLength(1), { timeout: 5_000 });
    await finish();
    return late;
  }

  it("of opposite merges leaves one record with everything", async () => {
    const [a, b] = await customers("A", "B");
    await createMany(
      "quote",
      [a, b].map((customer) => ({ customer, amount: 1 })),
    );
    expect((await refused(race(merging(a, b), () => merge(b, [a])))).status).toBe(404);
    expect((await read("customer", a)).spent).toBe(2);
  });

  it("refuses a save or a comment that comes too late", async () => {
    const [a, b, c] = await customers("A", "B", "C");
    expect(await outcome(race(merging(a, b), () => add("memo", { about: b })))).toBe(
      "422 about: no_such_target",
    );
    const comment = () => addComment(admin, { model: "customer", id: c }, { text: "Hello" });
    expect(await outcome(race(merging(a, c), comment))).toBe("404 : no_such_record");
  });

  it("moves what was saved first, and leaves what was pointed elsewhere", async () => {
    const [a, b, c, d] = await customers("A", "B", "C", "D");
    const saving =
      (input: object): Work =>
      (context) =>
        save(context, context.catalog.model("memo"), [{ values: {}, ...input }]);
    await race(saving({ values: { name: "early", about: b } }), () => merge(a, [b]));
    expect(await column("memo", "about", { filter: "name = 'early'" })).toMatchObject([{ id: a }]);
    const id = await add("memo", { about: c });
    await race(saving({ id, values: { about: d } }), () => merge(a, [c]));
    expect(await target("memo", id, "about")).toBe(d);
  });
});
