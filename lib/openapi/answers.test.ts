import { beforeAll, describe, expect, it } from "vitest";
import { MailServer } from "../../testing/mail-server";
import { PASSWORD } from "../../testing/people";
import { picture } from "../../testing/picture";
import { admin, create, createMany, define, useSite } from "../../testing/site";
import { appCode } from "../../testing/totp";
import { database } from "../db/client";
import { fixtures } from "../fields/types.fixtures";
import { notifyAdministrators } from "../events/inbox";
import { addToOutbox } from "../events/outbox";
import { provideSettings } from "../settings";
import { whileClaimed } from "../jobs/running";
import { currentCatalog } from "../store/definitions";
import { runBackup } from "../transfer/nightly/job";
import { applyBlueprint } from "../schema/apply";
import { logRun } from "../workflows/automations/run-log";
import { resolve } from "./reading";
import { exercised, kindOf, type Script } from "./script.fixtures";
import { blueprint, keysOf, schemaOf, signedIn } from "./site.fixtures";

useSite();

let boss: Script;

beforeAll(async () => {
  await applyBlueprint(admin, blueprint);
  boss = await signedIn(["admin"]);
  exercised.clear();
});

describe("real requests and answers fit the document", () => {
  it("for every type of field, stored and computed", async () => {
    const types = Object.entries(fixtures).map(([type, fixture]) => ({
      ...fixture,
      type,
      key: type.toLowerCase(),
    }));
    const fields = types.flatMap(({ key, type, settings }) => [
      { key, type, ...settings },
      { key: `${key}_copy`, type: "computed", formula: key },
    ]);
    await define({ key: "sample", fields });
    await boss.reread();
    for (let row = 0; row < 9; row += 1) {
      const values = Object.fromEntries(types.map(({ key, values }) => [key, values[row] ?? null]));
      await boss.call("sample.create", { body: { values } });
    }
    const untyped = Object.entries(schemaOf(boss, "sample.Values").properties!).filter(
      ([, { type }]) => !type,
    );
    expect(untyped.map(([key]) => key)).toEqual(["json", "json_copy"]);
  });

  it("through a record's life", async () => {
    const form = new FormData();
    form.append("file", new Blob([await picture().png().toBuffer()]), "scan.png");
    const scan = await boss.call("uploadFile", { body: form });
    for (const one of ["downloadFile", "getFile", "getThumbnail"]) {
      await boss.call(one, { with: { id: scan.id } });
    }

    const tags = await createMany("tag", [{ name: "a" }, { name: "b" }]);
    const children = { lines: { create: [{ values: { amount: "1.50" } }, { values: { amount: 2 } }] } };
    const { id, values } = await boss.call("order.create", {
      body: { values: { name: "One", tags, scan }, children },
    });
    expect(values.total).toBe("3.50");
    const [at, inOrder] = [{ with: { id } }, { model: "order" }];
    const [first, second] = (await boss.call("order.related.lines", at)).items;
    const lines = { update: [{ id: first.id, values: { amount: null } }], delete: [second.id] };
    await boss.call("order.update", {
      ...at,
      body: { values: { name: "Two", tags: { remove: [tags[0]] } }, children: { lines } },
    });
    await boss.call("tag.update", { with: { id: tags[0] }, body: { values: { orders: { add: [id] } } } });
    await boss.call("order.create", { with: { match: "name" }, body: { values: { name: "Two" } } });
    await boss.call("order.revert", { ...at, body: { version: 1 } });
    await boss.call("order.get", at);
    await boss.call("order.list", {
      with: {
        filter: "total > 0",
        search: "one",
        sort: "-name",
        fields: "name",
        limit: 1,
        count: "fast",
        excerpt: 5,
        mostLinks: 1,
      },
    });
    const copy = await boss.call("order.duplicate", { ...at, body: { values: { name: "Copy" } } });
    await boss.call("findDuplicates", { with: { ...inOrder, by: "total", similar: true } });
    await boss.call("order.merge", { with: { id, dryRun: true }, body: { from: [copy.id] } });
    const merged = await boss.call("order.merge", { ...at, body: { from: [copy.id], values: {} } });
    await boss.call("undoBulk", { with: { ...inOrder, undo: merged.undo } });
    await boss.call("order.delete", { with: { id, dryRun: true } });
    await boss.call("order.delete", at);
    await boss.call("listTrash", { with: inOrder });
    await boss.call("order.restore", at);
    await boss.call("noteOpened", { with: { ...inOrder, id } });
    const { version: saved } = await boss.call("order.update", { ...at, body: { values: { name: "Slip" } } });
    await boss.call("order.undo", { ...at, body: { version: saved } });
    await boss.call("getHistory", { with: { ...inOrder, id } });

    await boss.call("order.bulk", { with: { dryRun: true }, body: { action: "delete", ids: [id] } });
    await boss.call("order.bulk", {
      with: { dryRun: true },
      body: { action: "update", ids: [id], formulas: { bribe: "name" } },
    });
    const { undo } = await boss.call("order.bulk", {
      body: { action: "update", ids: [id], values: { status: "paid" } },
    });
    await boss.call("undoBulk", { with: { ...inOrder, undo } });
    const rows = { text: "Pasted\tpaid", fields: ["name", "status"] };
    await boss.call("paste", { with: { ...inOrder, dryRun: true }, body: rows });
    const pasted = await boss.call("paste", { with: inOrder, body: rows });
    await boss.call("undoPaste", { with: inOrder, body: pasted.undo });
    await boss.call("countAvailable", {
      with: { model: "vehicle", action: "mark" },
      body: { filter: "true" },
    });
    await boss.call("order.inputChoices", { with: { action: "tag", input: "like", id } });
    await boss.call("countAvailable", { with: { ...inOrder, action: "tag" }, body: { ids: [id] } });
    await boss.call("order.run", { with: { id, action: "tag" }, body: { input: { like: id } } });
    const tagged = await boss.call("order.bulk", { body: { action: "run", key: "tag", ids: [id] } });
    await boss.call("undoBulk", { with: { ...inOrder, undo: tagged.undo } });
    const report = { ...inOrder, by: "tags", split: "_created_at", period: "day", totals: "sum:total" };
    await boss.call("summarize", { with: report });
    await boss.call("getPivot", { with: { ...report, compare: "year" } });
    await boss.call("exportPivot", { with: report });
    const recently = {
      start: "_created_at",
      from: new Date(Date.now() - 86_400_000).toISOString().slice(0, 10),
      days: 3,
    };
    await boss.call("getCalendar", { with: { ...inOrder, ...recently } });
    await boss.call("listGroups", { with: { ...inOrder, by: "_created_by", empty: true } });
    await boss.call("preview", { with: inOrder, body: { values: {}, children } });
    await boss.call("listChoices", { with: { ...inOrder, field: "tags" }, body: {} });
    await boss.call("previewNumber", { with: inOrder, body: { field: "number" } });
    const { page } = await boss.call("previewDocument", {
      with: inOrder,
      body: { document: { key: "slip" } },
    });
    for (const format of ["pdf", "html"]) {
      await boss.call("printDocument", { with: { ...inOrder, id: page.record.id, key: "default", format } });
    }
    await boss.call("tryFormula", { with: inOrder, body: { formula: "total * 2" } });
    await boss.call("search", { with: { search: "one" } });
    await boss.call("getModel", { with: inOrder });
    await boss.call("getVocabulary", { with: inOrder });
    for (const one of ["listModels", "listOpened", "listActivity"]) await boss.call(one);
    await boss.call("watchReads", { with: { watch: JSON.stringify([{ path: "models/order/records" }]) } });
    await boss.call("order.delete", { with: { id: copy.id } });
    await boss.call("erase", { with: { ...inOrder, id: copy.id } });
    await boss.call("emptyTrash");

    const { content } = boss.document.components.responses.Refused;
    const refused = await boss.send("POST", "/api/v1/models/order/records", "{}");
    expect(boss.faults(content![refused.headers.get("content-type")!].schema, await refused.json())).toEqual(
      [],
    );
  });

  it("for subtypes, drafts and adopted tables", async () => {
    const { id } = await boss.call("vehicle.create", { body: { model: "car", draft: true, values: {} } });
    await boss.call("car.update", {
      with: { id },
      body: { model: "truck", draft: false, values: { load: 5 } },
    });
    expect((await boss.call("vehicle.list")).items.at(-1).values).toEqual({ constructor: null, load: 5 });
    expect(resolve(boss.document, schemaOf(boss, "vehicle.Record")).anyOf).toHaveLength(2);

    await database().$executeRaw`CREATE TABLE public.crate (code text PRIMARY KEY, sizes text[], big bigint)`;
    await database().$executeRaw`INSERT INTO public.crate VALUES ('a/b', '{{x,NULL}}', 1)`;
    await boss.call("listTables");
    await boss.call("adoptTables", { body: { schemas: ["public"] } });
    await boss.reread();
    const [crate] = (await boss.call("crate.list")).items;
    await boss.call("crate.update", { with: { id: crate.id }, body: { values: { big: 2 } } });
    expect(keysOf(boss, "crate.ChangedValues")).toEqual(["sizes", "big"]);
    expect(boss.operationIds).not.toContain("crate.restore");
  });

  it("for views, files and definitions", async () => {
    const [model, chart] = ["order", { type: "bar", by: "status" }];
    const { id: view } = await boss.call("createView", {
      with: { model },
      body: { label: "All", shared: true, chart },
    });
    await boss.call("updateView", {
      with: { model, view },
      body: { filter: "true", columns: ["name"], chart: null },
    });
    await boss.call("getView", { with: { model, view } });
    await boss.call("listViews", { with: { model } });
    await boss.call("listAllViews");
    await boss.call("deleteView", { with: { model, view } });
    const pin = await boss.call("createPin", { body: { model, label: { en: "Mine" }, chart } });
    await boss.call("listPins");
    await boss.call("deletePin", { with: { id: pin.id } });
    await boss.call("saveColumns", { with: { model }, body: { columns: [{ field: 1, visible: true }] } });

    for (const format of ["csv", "xlsx", "jsonl"]) {
      await boss.call("exportRecords", { with: { model, format } });
    }
    await boss.call("exportRecords", { with: { model, dryRun: true, count: "exact" } });
    await boss.call("exportSelection", { with: { model }, body: { except: ["1"] } });
    const file = "name\nImported\n";
    await boss.call("importRecords", { with: { model, preview: true }, body: file });
    await boss.call("importModel", { with: { model: "contact", label: "Contact" }, body: file });
    const job = await boss.call("importRecords", { with: { model, Prefer: "respond-async" }, body: file });
    await boss.call("getJob", { with: { id: job.id } });
    await boss.call("listJobs");
    await boss.call("listIndexes");

    const { change } = await boss.call("applyBlueprint", {
      body: { format: 1, models: [{ key: "contact", remove: true }] },
    });
    await boss.call("undoChange", { with: { change } });
    await boss.call("loadExample", { with: { example: "shops" } });
    for (const one of ["getBlueprint", "getBlueprintSchema", "listChanges", "getOpenApi", "getSettings"]) {
      await boss.call(one);
    }
    await boss.call("changeSettings", { body: { timeZone: "Europe/Warsaw" } });
  });

  it("for the system and its backups", async () => {
    await boss.call("changeBackupSchedule", { body: { enabled: true, hour: 4, keep: 2, place: "folder" } });
    const { id } = await boss.call("startBackup");
    expect((await boss.call("listBackups")).job.id).toBe(id);
    await whileClaimed(
      () => Number(id),
      (job) => runBackup(job, new AbortController().signal),
    );
    await boss.call("downloadBackup", { with: { id: (await boss.call("listBackups")).items[0].id } });
    await boss.call("getSystem");
  });

  it("for the inbox and comments", async () => {
    const { id } = await boss.call("getMe");
    const record = { model: "user", id };
    await boss.call("follow", { with: record });
    const { id: comment } = await boss.call("addComment", {
      with: record,
      body: { text: "Hi", mentions: [id] },
    });
    await boss.call("editComment", { with: { ...record, comment }, body: { text: "Hello" } });
    await boss.call("listComments", { with: record });
    await boss.call("deleteComment", { with: { ...record, comment } });
    await boss.call("unfollow", { with: record });
    await notifyAdministrators(database(), { about: "mail" });
    const { items } = await boss.call("listInbox", { with: { unread: true } });
    await boss.call("markMessage", { with: { id: items[0].id }, body: { read: true } });
    await boss.call("markAllRead");
    await boss.call("countUnread");
    await boss.call("changeMailChoices", { body: { followed: true } });
    await boss.call("getMailChoices");
  });

  it("for automations", async () => {
    const steps = [{ set: { name: "name & '!'" } }, { webhook: "books" }];
    await define({
      key: "tag",
      automations: [{ key: "weekly", every: "0 8 * * 1", steps }],
    });
    const { id: record } = await create("tag", { name: "Weekly" });
    await boss.call("tryAutomation", { with: { model: "tag" }, body: { record, automation: "weekly" } });
    const { allAutomations } = await currentCatalog(database());
    await logRun(database(), { ...allAutomations[0], trigger: "every", ids: [record] }, [
      { path: "", code: "internal" },
    ]);
    const { items } = await boss.call("listRuns", { with: { state: "failed" } });
    await boss.call("retryRun", { with: { id: items[0].id } });
    await define({ key: "tag", automations: [{ key: "weekly", remove: true }] });
    await database().delivery.deleteMany();
  });

  it("for webhooks and deliveries", async () => {
    const { key } = await boss.call("createWebhook", { body: { key: "billing", url: "http://127.0.0.1/" } });
    await boss.call("changeWebhook", { with: { key }, body: { enabled: false, newSecret: true } });
    await boss.call("getWebhook", { with: { key } });
    await boss.call("listWebhooks");
    await addToOutbox(database(), [{ kind: "webhook", endpoint: key, model: 1, record: "1", payload: "{}" }]);
    const { items } = await boss.call("listDeliveries", { with: { state: "pending", endpoint: key } });
    await boss.call("retryDelivery", { with: { id: items[0].id } });
    await boss.call("resumeDeliveries");
    await boss.call("retryFailedDeliveries", { with: { endpoint: key } });
    await boss.call("testWebhook", { with: { key } });
    const server = await MailServer.start();
    provideSettings(server.settings);
    await boss.call("getMail");
    await boss.call("testMail", { body: {} });
    await boss.call("askForPasswordLink", { body: { email: "nobody@example.com" } });
    provideSettings({ FIELDHOUSE_SMTP_URL: "" });
    await server.stop();
    await boss.call("deleteWebhook", { with: { key } });
  });

  it("for users and signing in", async () => {
    const [email, password] = ["new@example.com", PASSWORD];
    await boss.call("createUser", { body: { email: "other@example.com", name: "Other", password } });
    const { id } = await boss.call("inviteUser", { body: { email, name: "New", roles: ["clerk"] } });
    await boss.call("updateUser", { with: { id }, body: { name: "Newer" } });
    await boss.call("getUser", { with: { id } });
    await boss.call("listUsers", { with: { search: "new", role: "clerk" } });
    const token = new URL((await boss.call("createPasswordLink", { with: { id } })).link).hash.slice(1);

    await boss.call("startViewing", { body: { user: id } });
    await boss.call("stopViewing");

    const user = await signedIn([]);
    for (const one of ["getSession", "signOut", "getSession", "getHealth", "getSignInMethods"]) {
      await user.call(one);
    }
    await user.call("checkPasswordLink", { body: { token } });
    await user.call("setPassword", { body: { token, password } });
    for (let times = 0; times < 2; times += 1) await user.call("signIn", { body: { email, password } });
    const sessions = (await user.call("listSessions")).items;
    await user.call("endSession", { with: { id: sessions.find(({ current }: any) => !current).id } });
    await user.call("endOtherSessions");
    await user.call("savePreferences", { body: { language: "de", timeZone: null } });
    await user.call("getMe");
    await user.call("createKey", { body: { name: "Brief", expiresAt: "2099-01-01" } });
    await user.call("revokeKey", { with: { id: (await user.call("listKeys")).items[0].id } });
    await user.call("changePassword", { body: { current: password, password } });

    const { secret } = await user.call("beginSecondFactor", { body: { password } });
    await user.call("confirmSecondFactor", { body: { code: appCode(secret) } });
    const { backupCodes } = await user.call("renewBackupCodes", { body: { password } });
    await user.call("signOut");
    await user.call("signIn", { body: { email, password } });
    await user.call("finishSignIn", { body: { code: backupCodes[0] } });
    await user.call("disableSecondFactor", { body: { password } });
    await user.call("disconnectSingleSignOn", { body: { password } });
    await boss.call("resetSecondFactor", { with: { id } });
  });

  it("with no operation left untried", () => {
    expect([...new Set(boss.operationIds.map(kindOf))].filter((kind) => !exercised.has(kind))).toEqual([]);
  });
});
