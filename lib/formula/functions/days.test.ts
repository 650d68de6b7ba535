import { beforeAll, describe, expect, it } from "vitest";
import { computed, text } from "../../../testing/grants";
import { admin, column, createMany, defineFields, useSite } from "../../../testing/site";
import type { Actor } from "../../access/actor";
import { listRecords } from "../../records/read";
import { summarize } from "../../records/summaries";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Warsaw" });

const inZone = (readsTimesIn: string): Actor => ({ ...admin, readsTimesIn });

async function names(filter: string, actor = admin) {
  const { items } = await listRecords(actor, "call", { filter, sort: "at" });
  return items.map(({ values }) => values.name).join(" ");
}

beforeAll(async () => {
  await defineFields(
    "call",
    text("name"),
    { key: "at", type: "datetime" },
    { key: "due", type: "date", default: "2026-03-29" },
    computed("day", "date(at)"),
    computed("in_time", "at <= due"),
  );
  // The clocks change on 29 March, so that day has 23 hours.
  const times = {
    eve: "2026-03-28T23:59:59.999+01:00",
    first: "2026-03-29T00:00:00+01:00",
    last: "2026-03-29T23:59:59.999+02:00",
    next: "2026-03-30T00:00:00+02:00",
    never: null,
  };
  await createMany(
    "call",
    Object.entries(times).map(([name, at]) => ({ name, at })),
  );
});

describe.each(['"2026-03-29"', "due"])("the day %s beside a datetime", (day) => {
  it.each([
    ["at = DAY", "first last"],
    ["at in [DAY]", "first last"],
    ["at != DAY", "eve next never"],
    ["at < DAY", "eve"],
    ["at <= DAY", "eve first last"],
    ["at > DAY", "next"],
    ["at >= DAY", "first last next"],
    ["DAY >= at", "eve first last"],
    ["at = datetime(date(DAY))", "first"],
  ])("is the whole of it: %s", async (filter, found) => {
    expect(await names(filter.replace("DAY", day))).toBe(found);
  });
});

it("is the whole day in a computed field too", async () => {
  expect(await column("call", "in_time", { sort: "at" })).toEqual([true, true, true, false, null]);
});

it("takes the last day that there is", async () => {
  expect(await names('at <= "9999-12-31"')).toBe("eve first last next");
});

describe("a reader in another time zone", () => {
  it("filters by their own day", async () => {
    for (const filter of ['at = "2026-03-29"', 'date(at) = "2026-03-29"', "day(at) = 29"]) {
      expect(await names(filter, inZone("Asia/Tokyo"))).toBe("eve first");
    }
  });

  it("has their own today", async () => {
    // These two zones are 25 hours apart, so at least one of them has another date than the site.
    for (const zone of ["Pacific/Kiritimati", "Pacific/Pago_Pago"]) {
      const today = new Intl.DateTimeFormat("sv", { timeZone: zone }).format();
      const filter = `name = "eve" and _created_at = today() and _created_at = "${today}"`;
      expect(await names(filter, inZone(zone))).toBe("eve");
    }
  });

  it("reads the same values in computed fields as everyone", async () => {
    expect(await names('day = "2026-03-29"', inZone("Asia/Tokyo"))).toBe("first last");
  });

  it("charts by their own day, and each bar leads to its records", async () => {
    const actor = inZone("Asia/Tokyo");
    const { groups } = await summarize(actor, "call", { by: "at", period: "day", filter: "at != null" });
    const bars = await Promise.all(
      groups.map(async ({ value, filter }) => [value, await names(filter!, actor)]),
    );
    expect(bars).toEqual([
      ["2026-03-29", "eve first"],
      ["2026-03-30", "last next"],
    ]);
  });
});
