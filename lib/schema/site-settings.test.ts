import type pg from "pg";
import { describe, expect, it, onTestFinished } from "vitest";
import { archivePath, onNewSite, query, restoreFrom } from "../../testing/archives";
import { admin, column, create, define, defineFields, refused } from "../../testing/site";
import { completeSetup, issueSetupToken } from "../auth/setup";
import { savePreferences } from "../auth/users";
import { loadServerTimeZones } from "../db/time-zones";
import { initTimeZone } from "../server/time-zone";
import { provideSettings } from "../settings";
import { backup } from "../transfer/backup";
import { changeTimeZone, getSiteSettings } from "./site-settings";

const zone = async () => Object.values(await getSiteSettings(admin)).join(" ");

/** Half past midnight on 1 July in Warsaw. */
async function addEvent() {
  await defineFields(
    "event",
    { key: "at", type: "datetime" },
    { key: "day", type: "computed", formula: "date(at)" },
  );
  await create("event", { at: "2026-06-30T22:30:00Z" });
}

function setVariable(FIELDHOUSE_TIME_ZONE: string) {
  provideSettings({ FIELDHOUSE_TIME_ZONE });
  onTestFinished(() => provideSettings({ FIELDHOUSE_TIME_ZONE: "" }));
}

it("is UTC until it is chosen, and then holds at once, also when another instance chose it", () =>
  onNewSite(async () => {
    await addEvent();
    expect([await zone(), await column("event", "day")]).toEqual(["UTC default", ["2026-06-30"]]);
    await changeTimeZone(admin, "Europe/Warsaw");
    expect([await zone(), await column("event", "day")]).toEqual(["Europe/Warsaw stored", ["2026-07-01"]]);
    await query("UPDATE fieldhouse.site SET time_zone = 'America/Lima'");
    expect((await create("event", { at: "2026-01-01T00:00" })).values.at).toBe("2026-01-01T05:00:00.000Z");
    expect((await refused(changeTimeZone({ ...admin, roles: [] }, "UTC"))).status).toBe(403);
  }));

it("leaves no total as it was in the old zone", () =>
  onNewSite(async () => {
    await define(
      {
        key: "room",
        fields: [{ key: "late", type: "computed", formula: `count(uses[at > "2026-07-01T00:00"])` }],
      },
      {
        key: "use",
        fields: [
          { key: "room", type: "reference", to: "room", reverse: "uses" },
          { key: "at", type: "datetime" },
        ],
      },
    );
    await create("use", { room: (await create("room")).id, at: "2026-06-30T22:30:00Z" });
    expect(await column("room", "late")).toEqual([0]);
    await changeTimeZone(admin, "Europe/Warsaw");
    expect(await column("room", "late")).toEqual([1]);
  }));

it("goes into an archive", async () => {
  const file = await archivePath();
  await onNewSite(() => changeTimeZone(admin, "Asia/Tokyo").then(() => backup(admin, file)));
  expect(await onNewSite(() => restoreFrom(file).then(zone))).toBe("Asia/Tokyo stored");
});

it("is taken from set-up only by a site that has had no users", () =>
  onNewSite(async () => {
    const setUp = async (email: string) =>
      completeSetup(
        await issueSetupToken(),
        { email, name: "Grace", password: "long enough" },
        "Europe/Warsaw",
      );
    await query(`UPDATE fieldhouse."user" SET active = false`);
    await setUp("grace@example.com");
    expect(await zone()).toBe("UTC default");
    await query(`DELETE FROM fieldhouse."user"`);
    await setUp("hopper@example.com");
    expect(await zone()).toBe("Europe/Warsaw stored");
  }));

describe("the variable", () => {
  it("overrides the stored zone for as long as it is set", () =>
    onNewSite(async () => {
      await changeTimeZone(admin, "Europe/Warsaw");
      setVariable("Asia/Tokyo");
      await initTimeZone();
      expect(await zone()).toBe("Asia/Tokyo variable");
      expect((await refused(changeTimeZone(admin, "UTC"))).code).toBe("time_zone_from_variable");
      setVariable("");
      expect(await zone()).toBe("Europe/Warsaw stored");
    }));

  it("is stored by a site that has no zone", async () => {
    setVariable("Asia/Kolkata");
    await onNewSite(async () => {
      setVariable("");
      expect(await zone()).toBe("Asia/Kolkata stored");
    });
  });

  it("cannot be an offset", async () => {
    setVariable("+02:00");
    await expect(async () => zone()).rejects.toThrow("no offset");
  });
});

it("is spelled as the server spells it, for the site and for a user, and is never an offset", () =>
  onNewSite(async () => {
    const rows = ["UTC", "Asia/Kolkata", "Europe/Kiev", "Europe/Brussels"].map((name) => ({ name }));
    await loadServerTimeZones({ query: async () => ({ rows }) } as unknown as pg.Client);
    for (const [given, spelled] of [
      ["Asia/Calcutta", "Asia/Kolkata"],
      ["europe/kyiv", "Europe/Kiev"],
      ["CET", "Europe/Brussels"],
    ]) {
      await changeTimeZone(admin, given);
      await savePreferences(admin, { timeZone: given });
      expect(await zone()).toBe(`${spelled} stored`);
      expect(await query(`SELECT time_zone FROM fieldhouse."user"`)).toEqual([spelled]);
    }
    for (const [timeZone, code] of [
      ["+02:00", "time_zone_is_offset"],
      ["UTC-5", "time_zone_is_offset"],
      ["Asia/Tokyo", "time_zone_not_on_server"],
      ["Mars/Olympus", "unknown_time_zone"],
    ]) {
      expect((await refused(changeTimeZone(admin, timeZone))).code).toBe(code);
      expect((await refused(savePreferences(admin, { timeZone }))).code).toBe(code);
    }
  }));
