import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { query } from "../../../testing/archives";
import { deliver, passSeconds } from "../../../testing/deliveries";
import { add, reads, text, userWith } from "../../../testing/grants";
import { watching } from "../../../testing/live";
import { MailServer } from "../../../testing/mail-server";
import { Client, newUser } from "../../../testing/people";
import { run } from "../../../testing/quotes";
import { Receiver } from "../../../testing/receiver";
import {
  admin,
  createMany,
  define,
  polish,
  queriesDuring,
  refused,
  remove,
  restore,
  update,
  useSite,
} from "../../../testing/site";
import { savePreferences, updateUser } from "../../auth/users";
import { database } from "../../db/client";
import { addToOutbox } from "../../events/outbox";
import { limits } from "../../limits";
import { toBlueprint } from "../../schema/export";
import { provideSettings } from "../../settings";
import { currentCatalog } from "../../store/definitions";
import { logRun } from "../../workflows/automations/run-log";
import { addComment } from "../comments";
import { createWebhook } from "../webhooks";
import { clearExpiredMessages, countUnread, markAllRead, markMessage } from ".";
import { changeMailChoices, mailUnreadMessages } from "./mail";
import { defineRepairs, inboxOf, newDispatcher, newMechanic, told } from "./repairs.fixtures";

useSite({ FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.0/8" });
beforeAll(defineRepairs);

const defineTell = (...steps: object[]) => define({ key: "repair", actions: [{ key: "tell", steps }] });

const passMinutes = async (minutes: number) => {
  await query("UPDATE fieldhouse.message SET created_at = created_at - make_interval(mins => $1)", minutes);
  await query(
    "UPDATE fieldhouse.inbox_setting SET mailed_at = mailed_at - make_interval(mins => $1)",
    minutes,
  );
};

describe("the notify step", () => {
  it("tells the mechanic of a repair, for as long as they may read it", async () => {
    const [mechanic, other] = [await newMechanic(), await newMechanic()];
    const id = await add("repair", { name: "Digger", mechanic: mechanic.id });
    await update("repair", id, { note: "Leaks" });
    expect(await inboxOf(mechanic.actor)).toMatchObject({
      items: [{ text: "Digger is yours", record: { id, model: "repair", title: "Digger" }, read: false }],
      unread: 1,
    });
    const [{ id: message }] = (await inboxOf(mechanic.actor)).items;
    expect((await refused(markMessage(other.actor, message, true))).status).toBe(404);

    await update("repair", id, { mechanic: other.id });
    expect(await inboxOf(mechanic.actor)).toEqual({ items: [], unread: 0, next: null });
    expect((await refused(markMessage(mechanic.actor, message, true))).status).toBe(404);
    await remove("repair", id);
    expect(await countUnread(other.actor)).toBe(0);
    await restore("repair", id);
    expect(await countUnread(other.actor)).toBeGreaterThan(0);
  });

  it("fills the text in with each recipient's rights, also from $old and $user", async () => {
    const [mechanic, dispatcher, outsider, leaver] = [
      ...[await newMechanic(), await newDispatcher(), await newMechanic(), await newDispatcher()],
    ];
    const slots =
      "cost loud_cost supplier $old.cost $old.loud_cost $old.supplier $old.supplier.name $user.name $old.note";
    const template = slots.split(" ").map((slot) => `{{${slot}}}`);
    await defineTell({ set: { cost: "'dear'", note: "'b'" } }, { notify: "crew", text: template.join("|") });
    const id = await add("repair", {
      ...{ name: "Crane", cost: "cheap", note: "a", supplier: await add("supplier", { name: "Acme" }) },
      ...{ mechanic: mechanic.id, crew: [mechanic, dispatcher, outsider, leaver].map((user) => user.id) },
    });
    await updateUser(admin, leaver.id, { active: false });
    await run("repair", id, "tell");
    expect(await told(dispatcher.actor)).toEqual(["dear|DEAR|Acme|cheap|CHEAP|Acme|Acme|Ada|a"]);
    expect((await told(mechanic.actor))[0]).toBe("||||||||a");
    const stored = "SELECT FROM fieldhouse.message WHERE user_id = ANY ($1)";
    expect(await query(stored, [outsider.id, leaver.id])).toEqual([]);
  });

  it("writes in the recipient's language and time zone, and follows a rename", async () => {
    const [chooser, follower] = [await newDispatcher(), await newDispatcher()];
    await savePreferences(chooser.actor, { language: "pl" });
    await defineTell({ notify: "crew", text: { en: "Due {{due_at}}", pl: "Termin {{due_at}}" } });
    const id = await add("repair", { due_at: "2026-07-01T10:00:00Z", crew: [chooser.id, follower.id] });
    await run("repair", id, "tell");
    expect(await told(chooser.actor, polish)).toEqual([expect.stringMatching(/^Termin .*12:00/)]);
    expect(await told(follower.actor, polish)).toEqual(await told(chooser.actor, polish));
    expect(await told(follower.actor)).toEqual([expect.stringMatching(/^Due .*10:00/)]);

    await define({ key: "repair", fields: [{ key: "due", renamedFrom: "due_at" }] });
    const { models } = toBlueprint(await currentCatalog(database())) as any;
    expect(models.find(({ key }: any) => key === "repair").actions[0].steps).toEqual([
      { notify: "crew", text: { en: "Due {{due}}", pl: "Termin {{due}}" } },
    ]);
  });

  it("stores nothing if the write is refused, and cuts a long text", async () => {
    const { id: user, actor } = await newDispatcher();
    await define({ key: "repair", rules: [{ key: "no", type: "check", formula: "note != 'no'" }] });
    await defineTell({ notify: "crew", text: "{{name}}" }, { set: { note: "cost" } });
    const id = await add("repair", { name: "x".repeat(5_000), cost: "no", crew: [user] });
    await refused(run("repair", id, "tell"));
    expect(await told(actor)).toEqual([]);
    await update("repair", id, { cost: "yes" });
    await run("repair", id, "tell");
    expect(await told(actor)).toEqual([`${"x".repeat(limits.messageLength)}…`]);
  });

  it("can tell of a record that is being deleted", async () => {
    const owner = await userWith([]);
    await define({
      key: "memo",
      fields: [text("name"), { key: "owner", type: "reference", to: "user" }],
      actions: [{ key: "drop", steps: [{ notify: "owner", text: "Dropping" }, { delete: "$record" }] }],
      automations: [{ key: "gone", on: ["delete"], steps: [{ notify: "owner", text: "{{name}} is gone" }] }],
    });
    const reader = await userWith([reads("memo", { where: "owner = $user" })]);
    await run("memo", await add("memo", { name: "Plan", owner: reader.id }), "drop");
    await remove("memo", await add("memo", { name: "Secret", owner: owner.id }));
    expect((await inboxOf(reader.actor)).items).toMatchObject([
      { text: "Plan is gone", deleted: true, record: { title: "Plan" } },
      { text: "Dropping", deleted: true },
    ]);
    expect(await told(owner.actor)).toEqual([]);
  });

  it("takes the same queries for a whole batch as for 10 records", async () => {
    const mechanics = [await newMechanic(), await newMechanic(), await newDispatcher()];
    const queries = async (length: number) => {
      const values = Array.from({ length }, (_, index) => ({
        name: "Saw",
        mechanic: mechanics[index % 3].id,
      }));
      return (await queriesDuring(() => createMany("repair", values))).filter(
        (one) => !/ANALYZE|pg_class/.test(one),
      );
    };
    await queries(3);
    expect((await queries(499)).length).toBe((await queries(10)).length);
    expect((await inboxOf(mechanics[0].actor)).unread).toBe(1 + 167 + 4);
  });
});

describe("an inbox", () => {
  it("pages through a flood, caps its count, marks it read and lets it expire", async () => {
    const { id, actor } = await newMechanic();
    await add("repair", { name: "First", mechanic: id });
    await query(
      `INSERT INTO fieldhouse.message (model_id, record_id, user_id, kind, content)
       SELECT model_id, record_id, user_id, kind, content FROM fieldhouse.message, generate_series(1, 12000) WHERE user_id = $1`,
      id,
    );
    const first = await inboxOf(actor, { limit: 2 });
    expect([first.unread, await countUnread(actor)]).toEqual([limits.exactCount, limits.shownUnread]);
    const second = await inboxOf(actor, { limit: 2, cursor: Number(first.next) });
    expect(
      [...first.items, ...second.items].map((item) => Number(first.items[0].id) - Number(item.id)),
    ).toEqual([0, 1, 2, 3]);

    await add("repair", { name: "Latest", mechanic: id });
    await markAllRead(actor, first.items[0].id);
    expect(await inboxOf(actor, { unread: true })).toMatchObject({
      items: [{ text: "Latest is yours" }],
      unread: 1,
    });
    await markMessage(actor, first.items[0].id, false);
    expect(await countUnread(actor)).toBe(2);

    await passMinutes(limits.messageDays * 24 * 60 + 1);
    await add("repair", { name: "Fresh", mechanic: id });
    await clearExpiredMessages();
    expect(await told(actor)).toEqual(["Fresh is yours"]);
  });

  it("is counted live, and an idle poll does not read it", async () => {
    const [user, other] = [await newUser({ roles: ["admin"] }), await newMechanic()];
    const next = await watching(await Client.signedIn(user.email), "inbox/count");
    await add("repair", { mechanic: other.id });
    const idle = await queriesDuring(next);
    expect(idle.filter((one) => one.includes("fieldhouse.message"))).toEqual([]);
    await add("repair", { mechanic: user.id });
    expect((await next()).body).toEqual({ unread: 1 });
    await markAllRead({ userId: user.id, roles: ["admin"] });
    expect((await next()).body).toEqual({ unread: 0 });
    await updateUser(admin, user.id, { active: false });
  });

  it("is mailed as one message, with what its user has chosen and may still see", async () => {
    const server = await MailServer.start();
    provideSettings(server.settings);
    onTestFinished(() => server.stop());
    await query("DELETE FROM fieldhouse.message");
    const { id, actor } = await newMechanic();
    await Promise.all([1, 2, 3].map(() => changeMailChoices(actor, {})));
    const mailed = async (minutes: number) => {
      await passMinutes(minutes);
      await Promise.all([mailUnreadMessages(), mailUnreadMessages()]);
      await deliver();
      return server.received.splice(0);
    };
    await createMany("repair", Array(30).fill({ name: "Saw", mechanic: id }));
    await update("repair", await add("repair", { name: "Taken away", mechanic: id }), { mechanic: null });
    expect(await mailed(0)).toEqual([]);
    const [mail, ...others] = await mailed(3);
    expect([mail.subject, others]).toEqual(["New messages in your inbox: 30", []]);
    expect(mail.text).toMatch(/Saw is yours\nhttp\S+\/m\/repair\/\d+\n\nAnd 10 more\./);
    expect(mail.text).not.toContain("Taken away");

    const repair = { model: "repair", id: await add("repair", { name: "Drill", mechanic: id }) };
    expect(await mailed(3)).toEqual([]);
    await changeMailChoices(actor, { notifications: false });
    await addComment(admin, repair, { text: "Urgent", mentions: [id] });
    await addComment(admin, repair, { text: "Only for followers" });
    const [later] = await mailed(15);
    expect(later.subject).toBe("New message about Drill");
    expect(later.text).toMatch(new RegExp(`mentioned you: Urgent\\nhttp\\S+/m/repair/${repair.id}#comments`));
    expect(await mailed(60)).toEqual([]);
  });
});

describe("the administrators are told once", () => {
  const alerts = async () =>
    (await inboxOf(admin)).items.filter(({ kind }) => kind === "alert").map((one) => one.text);

  it("of an endpoint that keeps failing, and again if it fails after it has recovered", async () => {
    const receiver = await Receiver.start();
    onTestFinished(() => receiver.stop());
    await createWebhook(admin, { key: "billing", url: receiver.url });
    const attempt = async (status: number, times: number) => {
      receiver.answer = (_, response) => response.writeHead(status).end();
      for (let count = 0; count < times; count += 1) await deliver().then(() => passSeconds(86_400));
    };
    const send = () =>
      addToOutbox(
        database(),
        ["a", "b", "c"].map((record) => ({
          kind: "webhook",
          endpoint: "billing",
          model: 1,
          record,
          payload: "{}",
        })),
      );
    await send();
    await attempt(500, 2);
    expect(await alerts()).toEqual([]);
    await attempt(500, 3);
    expect(await alerts()).toEqual(["Deliveries to the webhook “billing” keep failing."]);
    await attempt(200, 1);
    await send();
    await attempt(500, 3);
    expect(await alerts()).toHaveLength(2);
  });

  it("of a scheduled automation that fails", async () => {
    await define({
      key: "supplier",
      automations: [{ key: "chase", every: "0 8 * * 1", steps: [{ set: { name: "'x'" } }] }],
    });
    const owned = (await currentCatalog(database())).allAutomations.find(
      ({ automation }) => automation.every,
    )!;
    for (const id of ["1", "2"]) {
      await logRun(database(), { ...owned, trigger: "every", ids: [id] }, [{ path: "", code: "internal" }]);
    }
    expect((await alerts()).filter((one) => one.includes("Chase"))).toEqual([
      "The scheduled automation “Chase” has failed.",
    ]);
    expect(await told({ ...admin, roles: [] })).toEqual([]);
  });
});
