import { buffer } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { query } from "../../../testing/archives";
import {
  admin,
  createMany,
  define,
  defineFields,
  english,
  list,
  update,
  useSite,
} from "../../../testing/site";
import { exportRecords } from ".";

useSite();

const SIZE = 1_600;
const start = async () =>
  (await exportRecords(admin, "parcel", { sort: "place", fields: ["name", "note"] }, english)).contents;
const openSnapshots = async () =>
  query(`SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND xact_start IS NOT NULL AND pid <> pg_backend_pid()`);

beforeAll(async () => {
  await defineFields(
    "parcel",
    { key: "name", type: "text", unique: true },
    { key: "place", type: "integer" },
    { key: "note", type: "text" },
  );
  const note = "n".repeat(300);
  await createMany(
    "parcel",
    Array.from({ length: SIZE }, (_, place) => ({ name: `p${place}`, place, note })),
  );
});

test("has each record once, as it was at the start, while others move records and change the model", async () => {
  const [[first], [last]] = await Promise.all(
    ["place", "-place"].map(async (sort) => (await list("parcel", { sort, limit: 1 })).items),
  );
  const contents = await start();
  await Promise.all([update("parcel", first.id, { place: SIZE }), update("parcel", last.id, { place: -1 })]);
  // This drops an index, and so needs the table to itself. Nothing has been downloaded yet.
  await define({ key: "parcel", fields: [{ key: "name", unique: false }] });
  const lines = String(await buffer(contents)).split("\r\n");
  expect(lines.slice(1, -1).map((line) => line.split(",")[0])).toEqual(
    Array.from({ length: SIZE }, (_, place) => `p${place}`),
  );
});

test("ends its transaction without waiting for the download, and when the download is given up", async () => {
  const unread = await start();
  await expect.poll(openSnapshots, { timeout: 20_000 }).toEqual([]);
  expect(String(await buffer(unread)).split("\r\n")).toHaveLength(SIZE + 2);
  (await start()).destroy();
  await expect.poll(openSnapshots, { timeout: 20_000 }).toEqual([]);
});
