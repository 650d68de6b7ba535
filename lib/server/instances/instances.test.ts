import { symmetricEncrypt } from "better-auth/crypto";
import { expect, it } from "vitest";
import { archivePath, onNewSite, query } from "../../../testing/archives";
import { upload, useDataFolder } from "../../../testing/files";
import { admin, create, defineFields } from "../../../testing/site";
import { usersWithUnreadableFactor } from "../../auth/second-factor/unreadable";
import { database } from "../../db/client";
import { provideSettings, settings } from "../../settings";
import { joinInstances } from ".";
import { disagreeingSettings } from "./disagreements";
import { forgetLastRun } from "./last-run";

useDataFolder();

async function under<Result>(variables: Record<string, string>, work: () => Promise<Result>) {
  const before = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name] ?? ""]));
  provideSettings(variables);
  return work().finally(() => provideSettings(before));
}

const startAndStop = async () => (await joinInstances())();
const differing = async () => (await disagreeingSettings()).map(({ setting }) => setting);
const otherFolder = async () => ({ FIELDHOUSE_DATA_DIR: await archivePath() });

it("refuses an instance that differs from a running one, and names the settings", () =>
  onNewSite(async () => {
    const leave = await joinInstances();
    const bucket = Object.fromEntries(
      ["ENDPOINT", "BUCKET", "ACCESS_KEY", "SECRET"].map((name) => [
        `FIELDHOUSE_S3_${name}`,
        "http://127.0.0.1:9",
      ]),
    );
    expect(await under(bucket, differing)).toEqual(["FIELDHOUSE_S3_BUCKET"]);
    expect(await under({ FIELDHOUSE_LINK_SHOP: "postgresql://127.0.0.1/shop" }, differing)).toEqual([
      "FIELDHOUSE_LINK_SHOP",
    ]);
    expect(await under({ FIELDHOUSE_TIME_ZONE: "UTC" }, differing)).toEqual([]);
    expect(await under(await otherFolder(), differing)).toEqual([]);
    await defineFields("note", { key: "file", type: "file" });
    expect(await under(await otherFolder(), differing)).toEqual(["FIELDHOUSE_DATA_DIR"]);

    const changed = { FIELDHOUSE_SECRET: "another", FIELDHOUSE_TIME_ZONE: "Asia/Tokyo" };
    await expect(under(changed, startAndStop)).rejects.toThrow(
      "another FIELDHOUSE_SECRET and FIELDHOUSE_TIME_ZONE",
    );
    await startAndStop();
    await leave();
    await under(changed, startAndStop);
  }));

it("does not take a killed instance for a running one", () =>
  onNewSite(async () => {
    await startAndStop();
    await query(
      "UPDATE fieldhouse.instance SET location = fieldhouse.location(), seen_at = now() - interval '9 seconds'",
    );
    await under({ FIELDHOUSE_TIME_ZONE: "Asia/Tokyo" }, startAndStop);
    expect(await query("SELECT settings ->> 'timeZone' FROM fieldhouse.instance")).toEqual(["Asia/Tokyo"]);
  }));

it("refuses a change between runs that loses second factors or files, until it is accepted", () =>
  onNewSite(async () => {
    const secret = await symmetricEncrypt({ key: settings().secret!, data: "seed" });
    await database().twoFactor.create({
      data: { id: "1", userId: admin.userId!, secret, backupCodes: "[]" },
    });
    await defineFields("note", { key: "file", type: "file" });
    await create("note", { file: (await upload("kept.txt")).id });
    await startAndStop();
    expect(await usersWithUnreadableFactor(database())).toEqual([]);

    const [rekeyed, emptied] = [{ FIELDHOUSE_SECRET: "another" }, await otherFolder()];
    await expect(under(rekeyed, startAndStop)).rejects.toThrow(
      /^FIELDHOUSE_SECRET .* ada@example.com would fail/,
    );
    await expect(under(emptied, startAndStop)).rejects.toThrow(/^FIELDHOUSE_DATA_DIR .*accept-settings/);
    await forgetLastRun(database());
    await under({ ...rekeyed, ...emptied }, startAndStop);
  }));
