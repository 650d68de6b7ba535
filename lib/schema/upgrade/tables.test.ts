import { expect, test } from "vitest";
import { admin, defineFields, read, update, useSite } from "../../../testing/site";
import { adopt, adoptNew, elsewhere, exported } from "../../../testing/tables";
import { upgradeSite } from "../../server/upgrade";
import { changeTimeZone } from "../site-settings";

useSite();

test("a table of an earlier release keeps the site's zone, and is followed like any other", async () => {
  await adoptNew(
    "older",
    `CREATE TABLE visit (id int PRIMARY KEY, at timestamp, created_at timestamptz);
    INSERT INTO visit VALUES (1, '2026-07-01 14:00', '2026-01-01')`,
  );
  await defineFields("visit", { key: "remark", type: "text" });
  await update("visit", "1", { remark: "Early" });
  await elsewhere(`UPDATE fieldhouse_data.extras SET creation_stamp = NULL;
    UPDATE fieldhouse.definitions SET document = regexp_replace(regexp_replace(document, '"oid":\\d+,', '', 'g'), '"format":\\d+', '"format":2')`);
  await changeTimeZone(admin, "Europe/Warsaw");
  await upgradeSite();

  await changeTimeZone(admin, "Asia/Tokyo");
  expect((await exported("visit")).table.timeZone).toBe("Europe/Warsaw");
  await elsewhere("ALTER TABLE older.visit RENAME TO call; ALTER INDEX older.visit_pkey RENAME TO call_pkey");
  await adopt("older");
  expect(await read("visit", "1")).toMatchObject({ at: "2026-07-01T12:00:00.000Z", remark: "Early" });
  await elsewhere("UPDATE older.call SET created_at = '2026-02-01'");
  expect((await read("visit", "1")).remark).toBeNull();
});
