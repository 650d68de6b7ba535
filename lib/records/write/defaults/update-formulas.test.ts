import { beforeAll, describe, expect, it } from "vitest";
import { computed, edits, reads, text, to, userWith } from "../../../../testing/grants";
import {
  admin,
  change,
  column,
  create,
  createMany,
  define,
  defineFields,
  history,
  list,
  read,
  refused,
  remove,
  revert,
  update,
  useSite,
} from "../../../../testing/site";
import { exported } from "../../../../testing/tables";
import { importInto } from "../../../../testing/transfer";
import { changeInBulk } from "../../bulk";
import { undoBulk } from "../../bulk/undo";
import { previewRecord } from "../../forms/form-state";
import { duplicateRecord } from "../../operations/duplicate";
import { saveRecord } from "..";

useSite();

const LONG_AGO = "2001-02-03T04:05:06.000Z";

beforeAll(() =>
  define(
    { key: "shelf", fields: [text("name")] },
    {
      key: "note",
      fields: [
        text("summary", { updateFormula: 'name & " v" & revision' }),
        text("name"),
        text("body"),
        to("shelf", { onDelete: "clear" }),
        { key: "shelves", type: "references", to: "shelf" },
        { key: "edited_at", type: "datetime", required: true, updateFormula: "now()" },
        { key: "editor", type: "reference", to: "user", readOnly: true, updateFormula: "$user" },
        { key: "revision", type: "integer", default: 1, updateFormula: "revision + 1" },
        computed("size", "count(lines)"),
        { key: "last_size", type: "integer", updateFormula: "size" },
      ],
    },
    { key: "line", fields: [text("name"), to("note", { reverse: "lines", onDelete: "cascade" })] },
    {
      key: "ticket",
      fields: [
        text("name"),
        text("token", { defaultFormula: "uuid()" }),
        text("code", { defaultFormula: "cuid()" }),
      ],
    },
  ),
);

const oldNote = async (values = {}) =>
  (await create("note", { name: "A", edited_at: LONG_AGO, ...values })).id;
const revisionOf = async (id: string) => (await read("note", id)).revision;

describe("an update formula", () => {
  it("fills a new record, after its default", async () => {
    const { values } = await create("note", { name: "A", edited_at: null });
    expect(values).toMatchObject({ revision: 1, summary: "A v1", edited_at: expect.stringMatching(/^20/) });
  });

  it("is worked out by an edit, for someone who may not set the field", async () => {
    const id = await oldNote();
    const { actor: clerk } = await userWith([edits("note"), reads("user")]);
    const { values } = await saveRecord(clerk, "note", { id, values: { name: "B", revision: 70 } });
    expect(values).toMatchObject({ revision: 2, summary: "B v2", editor: { id: clerk.userId } });
    expect(values.edited_at).not.toBe(LONG_AGO);
  });

  it("is left alone by a save that changes nothing", async () => {
    const id = await oldNote();
    const saved = await update("note", id, { name: "A", revision: 9 });
    expect(saved).toMatchObject({ version: 1, values: { revision: 1, edited_at: LONG_AGO } });
  });

  it("is no conflict between two editors, and moves on in a revert", async () => {
    const id = await oldNote();
    await update("note", id, { name: "B" }, 1);
    await update("note", id, { body: "b", edited_at: LONG_AGO }, 1);
    const { values } = await revert("note", id, 1);
    expect(values).toMatchObject({ name: "A", body: null, revision: 4 });
    expect(values.edited_at).not.toBe(LONG_AGO);
    expect(await history("note", id)).toHaveLength(4);
  });

  it("follows links, children and cleared references, once for each save", async () => {
    const shelf = (await create("shelf", { name: "S" })).id;
    const id = await oldNote({ shelf });
    await remove("shelf", shelf);
    expect(await revisionOf(id)).toBe(2);
    await update("note", id, { shelves: [(await create("shelf", { name: "T" })).id] });
    expect(await revisionOf(id)).toBe(3);
    const line = await create("line", { note: id });
    expect(await read("note", id)).toMatchObject({ revision: 4, last_size: 1 });
    await change("note", { id, values: { body: "x" }, children: { lines: { create: [{ values: {} }] } } });
    expect(await read("note", id)).toMatchObject({ revision: 5, last_size: 2 });
    await remove("line", line.id);
    expect(await read("note", id)).toMatchObject({ revision: 6, last_size: 1 });
  });

  it("runs in an import, which changes nothing the second time", async () => {
    const id = await oldNote({ name: "Imported" });
    const file = `name,body,edited_at\nImported,new,${LONG_AGO}\n`;
    expect(await importInto("note", file, { match: ["name"] })).toMatchObject({ updated: 1 });
    expect(await importInto("note", file, { match: ["name"] })).toMatchObject({ unchanged: 1 });
    expect(await revisionOf(id)).toBe(2);
  });

  it("starts afresh in a copy", async () => {
    const id = await oldNote();
    await update("note", id, { name: "B" });
    expect((await duplicateRecord(admin, "note", id)).values).toMatchObject({ name: "B", revision: 1 });
  });

  it("runs for each record of a bulk change, and of its undo", async () => {
    const ids = [await oldNote(), await oldNote({ body: "same" })];
    const { undo } = await changeInBulk(admin, "note", { action: "update", ids, values: { body: "same" } });
    expect(await Promise.all(ids.map(revisionOf))).toEqual([2, 1]);
    await undoBulk(admin, "note", undo);
    expect(await read("note", String(ids[0]))).toMatchObject({ body: null, revision: 3 });
  });

  it("follows a rename, and is exported", async () => {
    await define({ key: "memo", fields: [text("name"), text("loud", { updateFormula: "upper(name)" })] });
    await defineFields("memo", { key: "heading", renamedFrom: "name" });
    expect((await exported("memo")).fields.loud.updateFormula).toBe("upper(heading)");
  });

  it("is refused on a field that stores nothing", async () => {
    const problem = await refused(defineFields("note", { key: "size", updateFormula: "1" }));
    expect(problem.code).toBe("setting_inapplicable");
  });
});

describe("uuid() and cuid()", () => {
  it("give each record its own, in a batch, an import and a copy", async () => {
    await createMany("ticket", [{}, {}, {}]);
    await importInto("ticket", "name,token\nA,\nB,\n");
    await duplicateRecord(admin, "ticket", String((await list("ticket")).items[0]?.id));
    const [tokens, codes] = [await column("ticket", "token"), await column("ticket", "code")];
    expect([new Set(tokens).size, new Set(codes).size]).toEqual([6, 6]);
    for (const token of tokens) expect(token).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    for (const code of codes) expect(code).toMatch(/^c[\da-z]{24}$/);
  });

  it("are left out of a preview, unless one is typed", async () => {
    const { values } = await previewRecord(admin, "ticket", { values: { code: "mine" } });
    expect(values).toMatchObject({ token: null, code: "mine" });
  });

  it("are refused outside a default", async () => {
    const attempts = [
      () => defineFields("ticket", computed("other", "uuid()")),
      () => defineFields("ticket", { key: "name", updateFormula: "cuid()" }),
      () => list("ticket", { filter: "token = uuid()" }),
    ];
    for (const attempt of attempts) {
      expect((await refused(attempt())).code).toBe("formula_random_not_allowed");
    }
  });
});
