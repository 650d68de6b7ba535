import { expect, it, onTestFinished } from "vitest";
import { archivePath, onNewSite, restoreFrom } from "../../../testing/archives";
import { deliver } from "../../../testing/deliveries";
import { MailServer } from "../../../testing/mail-server";
import { Receiver } from "../../../testing/receiver";
import { admin, english, refused } from "../../../testing/site";
import { inviteUser } from "../../auth/passwords/links";
import { database } from "../../db/client";
import { queueMail } from "../../events/mail";
import { addToOutbox } from "../../events/outbox";
import { deliveryFindings } from "../../server/system/delivery-findings";
import { provideSettings } from "../../settings";
import { backup } from "../../transfer/backup";
import { sendTestMail } from "../mail";
import { createWebhook, testWebhook } from "../webhooks";
import { listDeliveries, resumeDeliveries, retryFailed } from ".";

it("sends nothing from a restored site until it is resumed", async () => {
  const [server, receiver, file] = [await MailServer.start(), await Receiver.start(), await archivePath()];
  provideSettings({ ...server.settings, FIELDHOUSE_WEBHOOK_ALLOW: "127.0.0.0/8" });
  onTestFinished(async () => {
    provideSettings({ FIELDHOUSE_SMTP_URL: "", FIELDHOUSE_WEBHOOK_ALLOW: "" });
    await Promise.all([server.stop(), receiver.stop()]);
  });
  const mail = (subject: string) => queueMail(database(), [{ to: "bea@example.com", subject, text: "Text" }]);
  const sent = () => [...server.received.map(({ subject }) => subject).sort(), ...receiver.bodies];
  await onNewSite(async () => {
    await createWebhook(admin, { key: "billing", url: receiver.url });
    await addToOutbox(database(), [{ kind: "webhook", endpoint: "billing", payload: "{}" }]);
    await inviteUser(admin, { email: "new@example.com", name: "New", roles: [] });
    await mail("before");
    await backup(admin, file);
  });

  await onNewSite(async () => {
    await restoreFrom(file);
    await resumeDeliveries(admin, { skipWaiting: true });
    expect(await retryFailed(admin, {})).toBe(0);
    await deliver();
    expect([sent(), await deliveryFindings(database())]).toEqual([[], []]);
  });

  await onNewSite(async () => {
    await restoreFrom(file);
    await mail("after");
    await deliver();
    for (const test of [
      () => testWebhook(admin, "billing", english),
      () => sendTestMail(admin, "a@example.com", english),
    ]) {
      expect((await refused(test())).code).toBe("deliveries_paused");
    }
    expect(sent()).toEqual([]);
    expect(await deliveryFindings(database())).toMatchObject([{ code: "deliveries_paused" }]);

    await resumeDeliveries(admin, { skipWaiting: false });
    await deliver();
    expect(sent()).toEqual(["after", "before", "{}"]);
    // A backup holds no one-time link.
    expect((await listDeliveries(admin, { state: "failed" }, english)).items).toMatchObject([
      { to: "new@example.com" },
    ]);
  });
});
