import { afterAll, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { deliver } from "../../../testing/deliveries";
import { add, reads, text, to, userWith } from "../../../testing/grants";
import { MailServer, type ReceivedMail } from "../../../testing/mail-server";
import {
  admin,
  createMany,
  define,
  english,
  queriesDuring,
  refused,
  remove,
  update,
  useSite,
} from "../../../testing/site";
import { savePreferences, updateUser } from "../../auth/users";
import { database } from "../../db/client";
import { hasPoppler, pagesOf } from "../../documents/invoices.fixtures";
import { renderPdf } from "../../documents/pdf";
import { limits } from "../../limits";
import { listDeliveries } from "../../messages/deliveries";
import { webhooksOverview } from "../../messages/webhooks";
import { previewBulk } from "../../records/bulk";
import { getCatalog } from "../../schema/apply";
import { toBlueprint } from "../../schema/export";
import { tryAutomation } from "../../schema/try-automation";
import { provideSettings } from "../../settings";
import { runAction } from "../actions";

vi.mock("../../documents/pdf", { spy: true });

useSite();

let server: MailServer;

beforeAll(async () => {
  provideSettings((server = await MailServer.start()).settings);
  await define(
    { key: "customer", fields: [text("name"), text("email")] },
    {
      key: "invoice",
      fields: [
        text("name"),
        { key: "issued", type: "boolean" },
        { key: "number", type: "sequence", prefix: "FV", when: "issued" },
        text("margin"),
        to("customer"),
        to("user", { key: "owner" }),
        { key: "watchers", type: "references", to: "user" },
      ],
      documents: [
        {
          key: "bill",
          name: "{{number}}",
          blocks: [
            { text: "Bill {{number}} {{name}} {{margin}}" },
            { table: "lines", columns: [{ value: "name" }] },
          ],
        },
      ],
    },
    {
      key: "line",
      fields: [text("name"), text("email"), to("invoice", { reverse: "lines", onDelete: "cascade" })],
    },
  );
});

beforeEach(async () => {
  server.received.length = 0;
  await database().$executeRaw`TRUNCATE fieldhouse.delivery`;
});

afterAll(async () => {
  provideSettings({ FIELDHOUSE_SMTP_URL: "" });
  await server.stop();
});

const mail = (rest: object = {}) => ({
  mail: "customer.email",
  subject: "Invoice {{number}}",
  text: "{{name}}",
  ...rest,
});
const action = (...steps: object[]) =>
  define({ key: "invoice", actions: [{ key: "send", ask: [text("note")], steps }] });
const automate = (on: string, ...steps: object[]) =>
  define({ key: "invoice", automations: [{ key: "tell", enabled: true, on: [on], steps }] });
const stopAutomating = () => define({ key: "invoice", automations: [{ key: "tell", enabled: false }] });
const send = (id: string, input?: Record<string, string>) =>
  runAction(admin, "invoice", id, "send", { input });
const customer = (email: string | null = "acme@example.com") => add("customer", { name: "Acme", email });
const listed = async () => (await listDeliveries(admin, {}, english)).items.toReversed();

function expectPdf({ attachments }: ReceivedMail, place: number, words: RegExp) {
  expect(attachments[place].contentType).toBe("application/pdf");
  if (hasPoppler) {
    expect(pagesOf({ bytes: attachments[place].content }).join().replace(/\s+/g, " ")).toMatch(words);
  }
}

it("shows the record as at the commit, whatever becomes of it, and draws no PDF in the save", async () => {
  const step = mail({
    text: "{{name}}, {{$old.name}}: {{$input.note}} {{$user}}",
    attach: ["bill", "default"],
  });
  await action(step, { set: { issued: "true", name: "'Final'" } });
  const id = await add("invoice", { name: "Draft", customer: await customer() });
  await add("line", { name: "Digger", invoice: id });
  await send(id, { note: "{{margin}}\nthanks" });
  expect(renderPdf).not.toHaveBeenCalled();
  await update("invoice", id, { name: "Edited" });
  await remove("invoice", id);
  await deliver();

  const [sent] = server.to("acme@example.com");
  expect([sent.subject, sent.text?.trim()]).toEqual(["Invoice FV1", "Final, Draft: {{margin}}\nthanks Ada"]);
  expect(sent.attachments.map(({ filename }) => filename)).toEqual(["FV1.pdf", "Invoice Final.pdf"]);
  expectPdf(sent, 0, /Bill FV1 Final .*Digger/);
  expectPdf(sent, 1, /Final.*Acme/);
  expect(renderPdf).toHaveBeenCalledTimes(2);
  expect(await database().pendingStep.count()).toBe(0);
});

it("tells of a deleted record, with the rows that went with it", async () => {
  await automate("delete", mail({ attach: ["bill"] }));
  const id = await add("invoice", { name: "Gone", customer: await customer() });
  await add("line", { name: "Crane", invoice: id });
  await remove("invoice", id);
  await deliver();
  expect(server.received[0].text?.trim()).toBe("Gone");
  expectPdf(server.received[0], 0, /Gone .*Crane/);
  await stopAutomating();
});

it("writes to each user in their language, and only what they may read", async () => {
  const [clerk, stranger, leaver] = [
    await userWith([reads("invoice", { hide: ["margin"] })]),
    await userWith([]),
    await userWith([reads("invoice")]),
  ];
  await savePreferences(clerk.actor, { language: "pl" });
  await updateUser(admin, leaver.id, { active: false });
  const subject = { en: "Invoice {{name}}", pl: "Faktura {{name}}" };
  await action(
    mail({ mail: "watchers", subject, text: "[{{margin}}{{$old.margin}}{{customer}}]", attach: ["bill"] }),
  );
  const watchers = [admin.userId, clerk.id, stranger.id, leaver.id];
  await send(await add("invoice", { name: "A", margin: "secret", customer: await customer(), watchers }));
  await deliver();

  const [own, theirs] = server.received.toSorted((a, b) => b.subject!.localeCompare(a.subject!));
  expect([own, theirs].map((one) => [one.subject, one.text?.trim()])).toEqual([
    ["Invoice A", "[secretsecretAcme]"],
    ["Faktura A", "[]"],
  ]);
  expectPdf(own, 0, /secret/);
  expectPdf(theirs, 0, /^Bill A $/);
  expect((await listed()).map(({ error }) => error).sort()).toEqual([
    "This user may not read the record, so nothing was sent to them.",
    null,
    null,
  ]);
});

it("hides from a user what is hidden from them, also when the step names their address", async () => {
  const clerk = await userWith([reads("invoice", { hide: ["margin"] })]);
  const recipients = ["owner.email", "watchers.email", "$user.email"];
  await action(...recipients.map((one) => mail({ mail: one, subject: one, text: "[{{margin}}]" })));
  await send(await add("invoice", { margin: "secret", owner: clerk.id, watchers: [clerk.id] }));
  await deliver();
  expect(Object.fromEntries(server.received.map((one) => [one.subject, one.text?.trim()]))).toEqual({
    "owner.email": "[]",
    "watchers.email": "[]",
    "$user.email": "[secret]",
  });
});

it("sends one message to each address of a set, and refuses no save for a bad or missing one", async () => {
  await action(mail({ mail: "lines.email" }), mail(), mail({ mail: "owner" }), mail({ if: "issued" }));
  const id = await add("invoice", { name: "A", customer: await customer("a@example.com, eve@example.com") });
  const emails = ["one@example.com", null, "two@example.com", "one@example.com"];
  await createMany(
    "line",
    emails.map((email) => ({ email, invoice: id })),
  );
  await send(id);
  await deliver();
  expect(server.received.map(({ recipients }) => recipients).sort()).toEqual([
    ["one@example.com"],
    ["two@example.com"],
  ]);
  expect((await listed()).slice(2)).toMatchObject([
    {
      state: "failed",
      error: "“a@example.com, eve@example.com” is not one e-mail address.",
      record: { id, title: "A" },
    },
    { state: "failed", error: "There is no address to send it to." },
  ]);
});

it("fails the delivery, and not the save, past a limit", async () => {
  await action(mail({ attach: ["bill"] }), mail({ mail: "lines.email" }));
  const id = await add("invoice", { customer: await customer() });
  const lines = Array.from({ length: 3 }, (_, place) => ({ invoice: id, email: `a${place}@example.com` }));
  await createMany("line", lines);
  const real = { ...limits };
  Object.assign(limits, { documentRows: 2, mailRecipients: 2 });
  await send(id).finally(() => Object.assign(limits, real));
  expect(await listed()).toMatchObject([
    { state: "failed", error: expect.stringContaining("2 rows") },
    { state: "failed", error: expect.stringContaining("2 recipients") },
  ]);
});

it("works by batch, and stores nothing in a dry run or a try", async () => {
  await automate("create", mail({ attach: ["bill", "default"] }));
  const values = { name: "Batch", customer: await customer() };
  const queriesFor = async (count: number) =>
    (await queriesDuring(() => createMany("invoice", Array(count).fill(values)))).length;
  await queriesFor(2);
  expect(await queriesFor(40)).toBe(await queriesFor(2));

  await automate("update", mail());
  const edit = { action: "update", filter: "name = 'Batch'", values: { margin: "1" } } as const;
  expect(await previewBulk(admin, "invoice", edit, english)).toMatchObject({ messages: 44 });
  const automation = {
    key: "t",
    on: ["update"],
    steps: [mail({ subject: "{{name}}" }), { set: { name: "'Tried'" } }],
  };
  const { effects } = await tryAutomation(
    admin,
    "invoice",
    { record: (await listed())[0].record!.id, automation },
    english,
  );
  expect(effects.at(-1)).toEqual({ kind: "mail", to: ["acme@example.com"], text: "Tried" });
  expect(await database().delivery.count()).toBe(44);
  await stopAutomating();
});

it("checks a step when it is defined, and follows renames", async () => {
  const faults = async (rest: object) =>
    (await refused(action(mail(rest)))).summary.map((line) => line.replace(/^.*steps\.0\./, ""));
  expect(await faults({ mail: "customer" })).toEqual(["mail: step_not_recipients"]);
  expect(await faults({ subject: " " })).toEqual(["subject: step_text_missing"]);
  expect(await faults({ text: { pl: "{{nmae}}" } })).toEqual(["text.pl: formula_unknown_name"]);
  expect(await faults({ attach: ["bil"] })).toEqual(["attach: unknown_document"]);
  expect(await faults({ attach: "bill" })).toEqual(["attach: step_expected_documents"]);

  await action(mail({ mail: "lines.email", text: { en: "{{margin}}" }, attach: ["bill"] }), {
    webhook: "billing",
  });
  await define(
    {
      key: "invoice",
      fields: [{ key: "profit", renamedFrom: "margin" }],
      documents: [{ key: "paper", renamedFrom: "bill" }],
    },
    { key: "line", fields: [{ key: "address", renamedFrom: "email" }] },
  );
  const { models } = toBlueprint(await getCatalog(admin));
  expect(models.find(({ key }) => key === "invoice")?.actions?.[0].steps?.[0]).toEqual(
    mail({ mail: "lines.address", text: { en: "{{profit}}" }, attach: ["paper"] }),
  );
  const removal = define({ key: "invoice", documents: [{ key: "paper", remove: true }] });
  expect((await refused(removal)).code).toBe("step_document_gone");
  expect((await webhooksOverview(admin)).missing).toEqual(["billing"]);
});
