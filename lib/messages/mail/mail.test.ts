import { afterEach, beforeEach, expect, it } from "vitest";
import { deliver, passSeconds } from "../../../testing/deliveries";
import { userWith } from "../../../testing/grants";
import { MailServer, smtpError } from "../../../testing/mail-server";
import { admin, english, polish, refused, useSite } from "../../../testing/site";
import { database } from "../../db/client";
import { type NewMail, queueMail } from "../../events/mail";
import { deliveryFindings } from "../../server/system/delivery-findings";
import { provideSettings } from "../../settings";
import { listDeliveries, retryDelivery, retryFailed } from "../deliveries";
import { mailState, sendTestMail } from ".";
import { senders } from "../senders";
import { mailSender } from "./send";

useSite();

let server: MailServer;

async function serveWith(options: Parameters<typeof MailServer.start>[0], url = (plain: string) => plain) {
  await server?.stop();
  server = await MailServer.start(options);
  provideSettings({ ...server.settings, FIELDHOUSE_SMTP_URL: url(server.settings.FIELDHOUSE_SMTP_URL) });
}

beforeEach(() => serveWith({}));

afterEach(async () => {
  provideSettings({ FIELDHOUSE_SMTP_URL: "" });
  await server.stop();
  await database().$executeRaw`TRUNCATE fieldhouse.delivery`;
});

const queue = (...mails: Partial<NewMail>[]) =>
  queueMail(
    database(),
    mails.map((mail) => ({ to: "bea@example.com", subject: "Hello", text: "Text", ...mail })),
  );

const listed = async () => (await listDeliveries(admin, {}, english)).items.toReversed();
const findings = async () => (await deliveryFindings(database())).map(({ code }) => code);
const tryIt = () => sendTestMail(admin, "bea@example.com", english);

it("keeps users' text as text, in headers and in the body", async () => {
  const text = "Zażółć <b>gęślą</b>\n.\nMAIL FROM:<x@example.com>\n--boundary\n";
  await queue({
    name: 'B" <eve@example.com>,\r\nCc: eve@example.com',
    subject: "Żółw\r\nBcc: eve@example.com",
    text,
  });
  await deliver();
  const [mail] = server.received;
  expect(mail).toMatchObject({
    recipients: ["bea@example.com"],
    subject: "Żółw Bcc: eve@example.com",
    from: { value: [{ name: "Office", address: "office@example.com" }] },
    to: { value: [{ address: "bea@example.com" }] },
    text,
    html: false,
    isEncrypted: true,
  });
  expect([mail.cc, mail.bcc]).toEqual([undefined, undefined]);
  expect(await listed()).toMatchObject([{ kind: "mail", state: "delivered", to: "bea@example.com" }]);
});

it("sends nothing to what is not one address, however it is retried", async () => {
  const bad = [
    "",
    "bea",
    "bea@localhost",
    "bea@example.com, eve@example.com",
    "bea@example.com\r\nRCPT TO:<eve@example.com>",
    "all: eve@example.com;",
    "Bea <eve@example.com>",
  ];
  await queue(...bad.map((to) => ({ to })));
  expect(await retryFailed(admin, {})).toBe(0);
  for (const { id } of await listed()) await retryDelivery(admin, id, english);
  await deliver();
  const items = await listed();
  expect(items.map(({ state }) => state)).toEqual(bad.map(() => "failed"));
  expect(items.slice(0, 2).map(({ error }) => error)).toEqual([
    "There is no address to send it to.",
    "“bea” is not one e-mail address.",
  ]);
  expect(server.received).toEqual([]);
});

it("retries a temporary refusal under the same Message-ID, and fails at once at a permanent one", async () => {
  await queue({}, { to: "gone@example.com" });
  server.answer = ({ recipients: [to] }) => {
    throw to === "gone@example.com" ? smtpError(550, "No such user") : smtpError(451, "Greylisted");
  };
  for (let round = 0; round < 4; round += 1) {
    await deliver();
    await passSeconds(3_600);
  }
  expect(await listed()).toMatchObject([
    { state: "pending", attempts: 4, error: "The mail server cannot take it now: 451 Greylisted" },
    { state: "failed", attempts: 1, error: "The mail server refused it: 550 No such user" },
  ]);
  expect(await findings()).toEqual(["mail_failing", "deliveries_failed"]);

  server.answer = () => undefined;
  expect([await retryFailed(admin, { kind: "webhook" }), await retryFailed(admin, { kind: "mail" })]).toEqual(
    [0, 1],
  );
  await deliver();
  expect((await listed()).map(({ state }) => state)).toEqual(["delivered", "delivered"]);
  const idsTo = (address: string) => [...new Set(server.to(address).map(({ messageId }) => messageId))];
  expect(idsTo("bea@example.com")).toEqual([expect.stringMatching(/^<[\w-]{36}@example\.com>$/)]);
  expect(idsTo("gone@example.com")).not.toEqual(idsTo("bea@example.com"));
  expect(await findings()).toEqual([]);
});

it("lets mail wait for a server, and says so", async () => {
  provideSettings({ FIELDHOUSE_SMTP_URL: "" });
  await queue({});
  await deliver();
  expect(await listed()).toMatchObject([{ state: "pending", attempts: 0 }]);
  expect(await mailState(admin)).toMatchObject({ server: null, waiting: 1 });
  expect([await findings(), (await refused(tryIt())).code]).toEqual([["mail_waiting"], "mail_not_set_up"]);
  provideSettings(server.settings);
  await deliver();
  expect(server.received).toHaveLength(1);
});

it("gives up on a server that hangs, and retries one that is down", async () => {
  await queue({});
  await serveWith({ onRcptTo: () => undefined });
  await deliver({ ...senders, mail: { ...mailSender, timeoutSeconds: 1 } });
  expect(await listed()).toMatchObject([
    { state: "pending", error: expect.stringContaining("did not answer") },
  ]);
  await server.stop();
  await passSeconds(6);
  await deliver();
  expect(await listed()).toMatchObject([
    { state: "pending", error: expect.stringContaining("ECONNREFUSED") },
  ]);
});

it("signs in, and shows the password nowhere, even if the server quotes it", async () => {
  const withLogin = (password: string) => (url: string) => url.replace("//", `//me:${password}@`);
  const options: Parameters<typeof MailServer.start>[0] = {
    authOptional: false,
    onAuth: ({ password }, _, done) =>
      password === "p@ss/word" ? done(null, { user: "me" }) : done(smtpError(535, `${password} is wrong`)),
  };
  await serveWith(options, withLogin("p%40ss%2Fword"));
  expect(await sendTestMail(admin, "bea@example.com", polish)).toEqual({ delivered: true, error: null });
  expect(server.received[0].subject).toBe("Wiadomość testowa z Fieldhouse");
  await serveWith(options, withLogin("hunter2"));
  expect((await tryIt()).error).toBe(
    "The mail server refused this site’s login or sender: 535 [hidden] is wrong",
  );
  await database().$executeRaw`TRUNCATE fieldhouse.alert, fieldhouse.message CASCADE`;
  await queue({});
  await deliver();
  expect([(await listed())[0].state, await database().message.count()]).toEqual(["failed", 1]);
  expect(JSON.stringify(await mailState(admin))).not.toContain("hunter2");
});

it("sends nothing in the clear where TLS is required, or past a certificate that it cannot trust", async () => {
  await serveWith({ disabledCommands: ["STARTTLS"] }, (url) => `${url}?requireTLS=true`);
  expect((await tryIt()).error).toContain("could not be encrypted");
  await serveWith({}, (url) => `${url}?tls.rejectUnauthorized=true`);
  expect((await tryIt()).error).toContain("certificate");
  await serveWith({ secure: true }, (url) => `${url.replace("smtp", "smtps")}?tls.rejectUnauthorized=true`);
  expect((await tryIt()).error).toContain("certificate");
  await serveWith({ secure: true }, (url) => url.replace("smtp", "smtps"));
  expect([await tryIt(), server.received[0].isEncrypted]).toEqual([{ delivered: true, error: null }, true]);
});

it("is for administrators, and tests one address", async () => {
  const { actor } = await userWith([]);
  expect((await refused(mailState(actor))).status).toBe(403);
  expect((await refused(sendTestMail(actor, "bea@example.com", english))).status).toBe(403);
  expect((await refused(sendTestMail(admin, "a@example.com,b@example.com", english))).summary).toEqual([
    "to: mail_bad_address",
  ]);
});
