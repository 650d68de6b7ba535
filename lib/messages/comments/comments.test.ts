import { beforeAll, describe, expect, it } from "vitest";
import { query } from "../../../testing/archives";
import { add, reads, text, userWith } from "../../../testing/grants";
import { watching } from "../../../testing/live";
import { Client } from "../../../testing/people";
import {
  admin,
  change,
  define,
  history,
  list,
  queriesDuring,
  refused,
  remove,
  restore,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew, elsewhere } from "../../../testing/tables";
import { database } from "../../db/client";
import { limits } from "../../limits";
import { emptyTrash } from "../../records/operations/trash";
import { applyBlueprint, undoChange } from "../../schema/apply";
import { currentCatalog } from "../../store/definitions";
import { defineRepairs, inboxOf, newDispatcher, newMechanic, told } from "../inbox/repairs.fixtures";
import { addComment, deleteComment, editComment, listComments } from ".";
import { setFollowing } from "./following";

useSite();
beforeAll(defineRepairs);

const newRecord = async (model: string, values = {}) => ({ model, id: await add(model, values) });

const textsOn = async (record: { model: string; id: string }) =>
  (await listComments(admin, record)).items.map((comment) => comment.text);

const keptAbout = async (id: string) =>
  query(
    ["comment", "follow", "message"]
      .map((table) => `SELECT FROM fieldhouse.${table} WHERE record_id = $1`)
      .join(" UNION ALL "),
    id,
  );

describe("a comment", () => {
  it("tells the mechanic whom it mentions, who then follows the repair", async () => {
    const [mechanic, outsider, dispatcher] = [
      await newMechanic(),
      await newMechanic(),
      await newDispatcher(),
    ];
    const repair = await newRecord("repair", { name: "Digger", mechanic: mechanic.id });
    const mentions = [mechanic.id, outsider.id];
    const comment = await addComment(admin, repair, { text: "<b>{who}</b> 'now'", mentions });
    expect(comment).toMatchObject({
      text: "<b>{who}</b> 'now'",
      mentions,
      by: { title: "Ada" },
      editedAt: null,
    });
    await addComment(dispatcher.actor, repair, { text: "Parts are in" });
    expect(await told(mechanic.actor)).toEqual([
      "Another user commented: Parts are in",
      "Another user mentioned you: <b>{who}</b> 'now'",
      "Digger is yours",
    ]);
    expect(await told(admin)).toEqual(["Uma commented: Parts are in"]);
    expect(await told(dispatcher.actor)).toEqual([]);
    expect(await listComments(mechanic.actor, repair)).toMatchObject({
      items: [{ by: { title: null } }, { mentioned: [{ title: "Uma" }, { title: null }] }],
      following: true,
    });

    expect((await refused(listComments(outsider.actor, repair))).status).toBe(404);
    expect((await refused(addComment(outsider.actor, repair, { text: "Hi" }))).status).toBe(404);
    expect((await refused(setFollowing(outsider.actor, repair, true))).status).toBe(404);
    await update("repair", repair.id, { mechanic: outsider.id });
    expect(await told(outsider.actor)).toEqual(["Digger is yours"]);
  });

  it("needs only the right to read, passes a lock, and gives no version", async () => {
    await define({ key: "bill", fields: [text("name")], lock: { when: "name = 'Issued'" } });
    const [bill, { actor }] = [await newRecord("bill", { name: "Issued" }), await userWith([reads("bill")])];
    const next = await watching(
      await Client.signedIn("ada@example.com"),
      `models/bill/records/${bill.id}/comments`,
    );
    for (const said of ["One", "Two", "Three"]) await addComment(actor, bill, { text: said });
    expect((await next()).body.items).toHaveLength(3);
    expect(await history("bill", bill.id)).toHaveLength(1);
    const { next: cursor } = await listComments(actor, bill, { limit: 2 });
    expect((await listComments(actor, bill, { cursor: Number(cursor) })).items).toMatchObject([
      { text: "One" },
    ]);
    expect((await refused(addComment({ ...actor, readOnly: true }, bill, { text: "Hi" }))).status).toBe(403);
  });

  it("refuses bad input, and does not tell who is a user", async () => {
    const { id, actor } = await newMechanic();
    const repair = await newRecord("repair", { mechanic: id });
    const problemOf = async (input: object) =>
      (await refused(addComment(admin, repair, { text: "Hi", ...input }))).summary;
    expect(await problemOf({ text: " \n" })).toEqual(["text: comment_empty"]);
    expect(await problemOf({ text: "x".repeat(limits.commentLength + 1) })).toEqual([
      "text: comment_too_long",
    ]);
    expect(await problemOf({ text: "a\u0000" })).toEqual(["text: comment_unstorable"]);
    expect(await problemOf({ mentions: ["\u0000"] })).toEqual(["mentions: mention_unknown"]);
    expect(await problemOf({ mentions: ["999999"] })).toEqual(["mentions: mention_unknown"]);
    expect(await problemOf({ mentions: [...Array(51).keys()].map(String) })).toEqual([
      "mentions: too_many_mentions",
    ]);
    const mentions = ["999999", admin.userId!];
    expect((await addComment(actor, repair, { text: "Hi", mentions })).mentioned).toEqual(
      mentions.map((user) => ({ id: user, model: "user", title: null })),
    );
  });

  it("is edited by its author and deleted by them or an administrator, also in inboxes", async () => {
    const [author, first, second] = [await newDispatcher(), await newDispatcher(), await newDispatcher()];
    const [repair, other] = [await newRecord("repair"), await newRecord("repair")];
    const { id } = await addComment(author.actor, repair, { text: "Typo", mentions: [first.id] });
    expect((await refused(editComment(admin, repair, id, { text: "Forged" }))).status).toBe(403);
    expect((await refused(deleteComment(first.actor, repair, id))).status).toBe(403);
    expect((await refused(deleteComment(admin, other, id))).status).toBe(404);
    const edited = await editComment(author.actor, repair, id, {
      text: "Mended",
      mentions: [first.id, second.id],
    });
    expect(edited.editedAt).not.toBeNull();
    for (const { actor } of [first, second]) expect(await told(actor)).toEqual(["Uma mentioned you: Mended"]);
    await deleteComment(admin, repair, id);
    expect([await textsOn(repair), await told(first.actor)]).toEqual([[], []]);
  });
});

describe("a follower", () => {
  it("is told of others' changes to what they may see", async () => {
    const { id, actor, update: own } = await newMechanic();
    const repair = await newRecord("repair", { name: "Saw", mechanic: id });
    await setFollowing(actor, repair, true);
    await own("repair", repair.id, { note: "Mine" });
    await update("repair", repair.id, { cost: "900" });
    await update("repair", repair.id, { cost: "950", note: "Blunt", name: "Big saw" });
    expect(await told(actor)).toEqual([
      expect.stringMatching(/^Another user changed (Note and Name|Name and Note)\.$/),
      "Saw is yours",
    ]);
    await remove("repair", repair.id);
    expect(await told(actor)).toEqual(["Another user deleted this record."]);
    await restore("repair", repair.id);
    await setFollowing(actor, repair, false);
    const { unread } = await inboxOf(actor);
    await update("repair", repair.id, { note: "Sharp" });
    expect((await inboxOf(actor)).unread).toBe(unread);
  });

  it("costs a write to other records one query, and a new record none", async () => {
    const about = async (work: () => Promise<unknown>) =>
      (await queriesDuring(work)).filter((one) => /fieldhouse\.(follow|message)/.test(one));
    const { id } = await newRecord("supplier");
    expect(await about(() => add("supplier", {}))).toHaveLength(0);
    expect(await about(() => update("supplier", id, { name: "Acme" }))).toHaveLength(1);
    expect(await about(() => remove("supplier", id))).toHaveLength(1);
  });
});

describe("comments follow their record", () => {
  it("through the trash, and go when it is erased", async () => {
    const { id } = await newMechanic();
    const repair = await newRecord("repair", { mechanic: id });
    await addComment(admin, repair, { text: "Kept", mentions: [id] });
    await remove("repair", repair.id);
    expect((await refused(listComments(admin, repair))).status).toBe(404);
    await restore("repair", repair.id);
    expect(await textsOn(repair)).toEqual(["Kept"]);
    await remove("repair", repair.id);
    await emptyTrash(admin);
    expect(await keptAbout(repair.id)).toEqual([]);
  });

  it("to a new parent and a new subtype, and back from the removal of its model", async () => {
    await define(
      { key: "vehicle", fields: [text("name")] },
      { key: "truck", extends: "vehicle" },
      { key: "car", fields: [text("plate")] },
    );
    const [{ id }, reader] = [await newRecord("car"), await userWith([reads("car"), reads("vehicle")])];
    await addComment(admin, { model: "car", id }, { text: "Kept", mentions: [reader.id] });
    await define({ key: "car", extends: "vehicle" });
    await change("car", { id, model: "truck" });
    expect(await textsOn({ model: "truck", id })).toEqual(["Kept"]);
    expect((await inboxOf(reader.actor)).items).toMatchObject([
      { kind: "change" },
      { record: { model: "truck", id } },
    ]);

    await define({ key: "ticket", fields: [text("name")] });
    const [ticket, other] = [await newRecord("ticket"), await newDispatcher()];
    await addComment(admin, ticket, { text: "Also kept" });
    await setFollowing(admin, ticket, true);
    await addComment({ ...other.actor, roles: ["admin"] }, ticket, { text: "Reply" });
    await applyBlueprint(
      admin,
      { format: 1, models: [{ key: "ticket", remove: true }] },
      { allowLoss: true },
    );
    expect(await told(admin)).not.toContain("Uma commented: Reply");
    await undoChange(admin, String((await currentCatalog(database())).version));
    expect(await textsOn(ticket)).toEqual(["Reply", "Also kept"]);
    expect(await told(admin)).toContain("Uma commented: Reply");
  });

  it("in an adopted table, but not to a new row with its key", async () => {
    await adoptNew(
      "yard",
      `CREATE TABLE crate (code text PRIMARY KEY, name text, created_at timestamptz DEFAULT clock_timestamp());
       CREATE TABLE bin (code text PRIMARY KEY, name text);
       CREATE TABLE scrap (name text);
       CREATE VIEW crate_name AS SELECT name FROM crate;
       INSERT INTO crate VALUES ('a', 'Old'); INSERT INTO bin VALUES ('a'), ('b'); INSERT INTO scrap VALUES ('Old')`,
    );
    await define({ key: "crate", fields: [{ key: "created_at", readOnly: false }] });
    const reader = await userWith([reads("crate"), reads("bin")]);
    const say = (record: any) => addComment(admin, record, { text: "Hi", mentions: [reader.id] });
    const crate = { model: "crate", id: "a" };
    await say(crate);
    await update("crate", "a", { created_at: "2020-01-01T00:00:00Z" });
    expect([await textsOn(crate), (await told(reader.actor)).length]).toEqual([["Hi"], 2]);
    await elsewhere("DELETE FROM yard.crate; INSERT INTO yard.crate VALUES ('a', 'New')");
    await update("crate", "a", { name: "Newer" });
    expect(await listComments(reader.actor, crate)).toEqual({ items: [], next: null, following: false });
    expect(await told(reader.actor)).toEqual([]);

    const [first, second] = ["a", "b"].map((id) => ({ model: "bin", id }));
    await say(first).then(() => say(second));
    await remove("bin", "a");
    await elsewhere("DELETE FROM yard.bin; INSERT INTO yard.bin VALUES ('a')");
    await add("bin", { code: "b" });
    expect([await textsOn(first), await textsOn(second)]).toEqual([[], []]);

    for (const model of ["scrap", "crate_name"]) {
      const row = { model, id: (await list(model)).items[0].id };
      await say(row);
      expect(await textsOn(row)).toEqual(["Hi"]);
    }
    await elsewhere("TRUNCATE yard.scrap; INSERT INTO yard.scrap VALUES ('New')");
    expect(await textsOn({ model: "scrap", id: (await list("scrap")).items[0].id })).toEqual([]);

    await say(first);
    await elsewhere("DROP TABLE yard.bin");
    expect(await told(reader.actor)).toEqual([]);
  });
});
