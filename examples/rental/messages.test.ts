import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { Actor } from "../../lib/access/actor";
import { hasPoppler, pagesOf } from "../../lib/documents/invoices.fixtures";
import { addComment } from "../../lib/messages/comments";
import { listInbox } from "../../lib/messages/inbox";
import { createWebhook } from "../../lib/messages/webhooks";
import { saveRecord } from "../../lib/records/write";
import { loadExample } from "../../lib/schema/example";
import { provideSettings } from "../../lib/settings";
import { deliver } from "../../testing/deliveries";
import { useDataFolder } from "../../testing/files";
import { MailServer } from "../../testing/mail-server";
import { run, undo } from "../../testing/quotes";
import { Receiver } from "../../testing/receiver";
import { inHours, runSchedules } from "../../testing/schedules";
import { admin, column, english, list, read, useSite } from "../../testing/site";
import { daysAgo } from "../dice";
import { rental } from ".";
import { addCustomer, addInvoice, issue, staff } from "./rental.fixtures";

useDataFolder();
useSite();

let mail: MailServer, accounting: Receiver, secret: string, clerk: Actor;

beforeAll(async () => {
  [mail, accounting] = [await MailServer.start(), await Receiver.start()];
  provideSettings({ ...mail.settings, FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.0/8" });
  ({ secret } = await createWebhook(admin, { key: "accounting", url: accounting.url }));
  await loadExample(admin, rental);
  clerk = await staff("clerk");
});

afterAll(() => Promise.all([mail.stop(), accounting.stop()]));

/** What has arrived since the last call. */
async function arrived() {
  await deliver();
  return { mails: mail.received.splice(0), hooks: accounting.received.splice(0) };
}

const inboxOf = async (user: Actor) => (await listInbox(user, {}, english)).items;

it("loads records in every state, and sends nothing", async () => {
  const statesOf = async (model: string, key = "status") => new Set(await column(model, key)).size;
  expect([await statesOf("quote"), await statesOf("invoice"), await statesOf("booking")]).toEqual([4, 3, 4]);
  expect(await statesOf("rental_repair", "state")).toBe(4);
  expect(await column("rental_customer", "name", { filter: "over_limit" })).toEqual(["Brzoza Budownictwo"]);
  expect([await arrived(), await inboxOf(admin)]).toEqual([{ mails: [], hooks: [] }, []]);
  for (const model of ["rental_company", "rental_customer", "rental_contact"]) {
    for (const address of await column(model, "email")) expect(address).toMatch(/\.example$/);
  }
});

describe("chasing", () => {
  it("mails the PDF of an invoice and tells accounting, when it is issued and only then", async () => {
    const id = await addInvoice(await addCustomer());
    await issue(id, "2020-03-10", clerk);
    await undo("invoice", await run("invoice", id, "mark_paid", {}, clerk), clerk);
    await run("invoice", id, "mark_paid", {}, clerk);

    const { mails, hooks } = await arrived();
    expect(mails).toMatchObject([
      {
        recipients: ["pay@acme.example"],
        subject: "Invoice FV/2020/0001",
        attachments: [{ filename: "FV-2020-0001.pdf", contentType: "application/pdf" }],
      },
    ]);
    expect(mails[0].text).toMatch(/for PLN\s713\.40, which is due on Mar 24, 2020\.\n\nŻuraw Rental/);
    if (hasPoppler) {
      expect(pagesOf({ bytes: mails[0].attachments[0].content }, "-layout")[0]).toMatch(
        /Amount due +PLN\s713\.40/,
      );
    }
    expect(hooks.map(({ body, headers }) => new Webhook(secret).verify(body, headers))).toMatchObject([
      {
        type: "invoice.update",
        data: {
          id,
          values: { number: "FV/2020/0001", gross: "713.40", currency: "PLN" },
          changes: { status: { old: "draft", new: "issued" } },
        },
      },
    ]);
  });

  it("flags a customer in the save that takes them past their limit, until they pay", async () => {
    const customer = await addCustomer({ credit_limit: "1000", email: null });
    const standing = async () => {
      const { unpaid, over_limit } = await read("rental_customer", customer);
      return [unpaid, over_limit];
    };
    const [first, second] = [await addInvoice(customer), await addInvoice(customer)];
    await issue(first, daysAgo(0), clerk);
    expect(await standing()).toEqual(["713.40", false]);
    await issue(second, daysAgo(0), clerk);
    expect(await standing()).toEqual(["1426.80", true]);
    const paid = await run("invoice", first, "mark_paid", {}, clerk);
    expect(await standing()).toEqual(["713.40", false]);
    await undo("invoice", paid, clerk);
    expect(await standing()).toEqual(["1426.80", true]);
    expect(await arrived()).toMatchObject({ mails: [], hooks: { length: 2 } });
  });
});

describe("repairs", () => {
  async function assigned(mechanic: Actor, values = {}) {
    const [asset] = (await list("asset", { sort: "code", limit: 1 })).items;
    const { id } = await saveRecord(clerk, "rental_repair", {
      values: { fault: "Leaks", asset: asset.id, ...values },
    });
    await saveRecord(clerk, "rental_repair", { id, values: { mechanic: mechanic.userId } });
    return id;
  }

  it("tells the mechanic who is assigned, or mentioned", async () => {
    const [mechanic, other] = [await staff("mechanic"), await staff("mechanic")];
    const id = await assigned(mechanic);
    await saveRecord(mechanic, "rental_repair", { id, values: { state: "working" } });
    expect(await inboxOf(mechanic)).toMatchObject([
      { text: "A repair of A101 Mini digger 1.8 t is assigned to you.", record: { id, title: "Leaks" } },
    ]);
    await addComment(
      clerk,
      { model: "rental_repair", id },
      { text: "Can you help?", mentions: [String(other.userId)] },
    );
    expect(await inboxOf(other)).toMatchObject([{ kind: "mention", record: { id } }]);
  });

  it("reminds them once, two hours ahead, also if the site was down then", async () => {
    const mechanic = await staff("mechanic");
    const id = await assigned(mechanic, { due_at: inHours(3) });
    await assigned(mechanic, { due_at: inHours(3), state: "done" });
    const reminders = async (hours: number) => {
      await runSchedules(inHours(hours));
      return (await inboxOf(mechanic)).filter(({ text }) => text.includes("is due"));
    };
    expect([await reminders(0), await reminders(0.9)]).toEqual([[], []]);
    expect(await reminders(2)).toMatchObject([{ record: { id } }]);
    expect(await reminders(2.5)).toHaveLength(1);
  });
});

it("sends one reminder on Monday for each overdue invoice", async () => {
  const overdue = await column("invoice", "number", { filter: 'status = "issued" and due_on < today()' });
  expect(overdue.length).toBeGreaterThan(2);
  // Any seven days have one Monday morning.
  const inAWeek = inHours(7 * 24);
  for (const moment of [inHours(0), inAWeek, inAWeek]) await runSchedules(moment);
  const { mails, hooks } = await arrived();
  expect(mails.map(({ subject }) => subject).sort()).toEqual(
    overdue.map((number) => `Reminder: invoice ${number}`).sort(),
  );
  expect([mails.every(({ attachments }) => attachments.length === 1), hooks]).toEqual([true, []]);
});
