import { beforeAll, expect, it } from "vitest";
import { add, computed, reads, text, to, userWith } from "../../testing/grants";
import { heavierThan } from "../../testing/plans";
import {
  admin,
  change,
  column,
  createMany,
  define,
  defineFields,
  list,
  queriesDuring,
  useSite,
} from "../../testing/site";
import { adopt } from "../../testing/tables";
import type { Actor } from "../access/actor";
import { database } from "../db/client";
import { getRecord, listRecords, type ListRequest } from "../records/read";
import { summarize } from "../records/summaries";

useSite();

const FORMULAS = {
  rank: "1 + count(@runner[score > $record.score])",
  at_least: "count(@runner[score >= $record.score])",
  below: "count(@runner[$record.score > score])",
  at_most: "count(@runner[$record.score >= score])",
  by_name: "count(@runner[name < $record.name])",
  by_bib: "count(@runner[bib <= $record.bib])",
  by_id: "sum(@runner[_id <= $record._id], fee)",
  in_club: "1 + count(@runner[club = $record.club and score > $record.score])",
  in_town: "count(@runner[$record.club.town = club.town][score < $record.score + 1 and fee > 1])",
  namesakes: "count(@runner[name = $record.name and club = $record.club])",
  running: "sum(@runner[day <= $record.day], fee)",
  balance: "sum(@runner[day < $record.day or (day = $record.day and _id <= $record._id)], fee)",
  placed: "count(@runner[(fee <= $record.fee and score = $record.score) or score > $record.score])",
  seeded:
    "count(@runner[club = $record.club and ($record.day > day or day = $record.day and score > $record.score)])",
  mean: "avg(@runner[club = $record.club], fee)",
  best: "max(@runner[day < $record.day], name)",
  first_day: "min(@runner[score > $record.score], day)",
  rivals: "count(@club[size > $record.score])",
  club_rank: "club.rank",
  twice: "count(@runner[score > $record.rank])",
};
const KEYS = Object.keys(FORMULAS);

const pick = <Value>(values: Value[], index: number) => values[index % values.length];

beforeAll(async () => {
  const integer = (key: string) => ({ key, type: "integer" });
  await define(
    {
      key: "club",
      fields: [text("town"), integer("size"), computed("rank", "count(@club[size > $record.size])")],
    },
    {
      key: "runner",
      drafts: true,
      fields: [
        text("name"),
        to("club", { reverse: "runners" }),
        integer("score"),
        { key: "bib", type: "sequence", prefix: "B" },
        { key: "fee", type: "decimal", scale: 2 },
        { key: "day", type: "date" },
        ...Object.entries(FORMULAS).map(([key, formula]) => computed(key, formula)),
      ],
    },
  );
  const clubs = [
    await add("club", { town: "Ely", size: 3 }),
    await add("club", { town: "Ely", size: 1 }),
    await add("club", { size: 3 }),
    null,
  ];
  for (let index = 0; index < 22; index += 1) {
    const values = {
      name: pick(["Émile", "adam", "Zoe", null, "Adam", "Zoe"], index),
      club: pick(clubs, index),
      score: pick([3, 1, null, 3, 0, -2, 7], index),
      fee: pick(["1.50", null, "2.25", "10.00", "0.00"], index),
      day: pick(["2025-03-01", "2025-01-09", null], index),
    };
    await change("runner", { values, draft: index % 9 === 4 });
  }
});

async function allPages(actor: Actor, request: ListRequest) {
  const items = [];
  for (let cursor: string | null | undefined; cursor !== null;) {
    const page = await listRecords(actor, "runner", { limit: 9, ...request, cursor });
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}

/** A record that is read alone counts its sets in the plain way. */
async function expectSameAsAlone(actor: Actor, request: ListRequest = {}) {
  const items = await allPages(actor, request);
  expect(items.length).toBeGreaterThan(2);
  for (const { id, values } of items) {
    expect(values).toEqual((await getRecord(actor, "runner", id, { asOf: request.asOf })).values);
  }
  return items;
}

it("gives what each record gives alone, with ties, empty values and drafts", async () => {
  await expectSameAsAlone(admin);
  await expectSameAsAlone(admin, { filter: 'club.town = "Ely" and rank > 1', asOf: "2999-01-01" });
  for (const key of KEYS) {
    expect((await queriesDuring(() => list("runner", { fields: [key] }))).join(), key).toContain(
      "OVER earlier",
    );
  }
});

it("counts only what the user may see, unless the field is revealed", async () => {
  const { actor } = await userWith([
    reads("runner", { where: "fee > 0", reveal: ["at_least"] }),
    reads("club", { where: "size = 3" }),
  ]);
  const items = await expectSameAsAlone(actor, { sort: "-rank" });
  expect(items.map(({ values }) => values.rank)).not.toContain(Math.max(...(await column("runner", "rank"))));
});

it("sorts, filters and totals by those values", async () => {
  const all = (await list("runner")).items;
  for (const key of ["rank", "in_club", "running", "club_rank"]) {
    const known = all.flatMap(({ values }) => (values[key] === null ? [] : Number(values[key])));
    const sorted = (await allPages(admin, { sort: `-${key}`, fields: [key] })).map(
      ({ values }) => values[key],
    );
    expect(sorted).toHaveLength(all.length);
    expect(sorted.slice(0, known.length).map(Number)).toEqual(known.sort((a, b) => b - a));
  }
  const filtered = await list("runner", { filter: "in_club = 1 and fee > 1", count: "exact", sort: "_id" });
  const wanted = all
    .filter(({ values }) => values.in_club === 1 && Number(values.fee) > 1)
    .map(({ id }) => id);
  expect(filtered.items.map(({ id }) => id).sort()).toEqual(wanted.sort());
  expect(filtered.count?.value).toBe(wanted.length);
  const { groups } = await summarize(admin, "runner", { by: "rank", totals: ["sum:below"] });
  const first = all.filter(({ values }) => values.rank === 1);
  expect(groups.find(({ value }) => value === 1)).toMatchObject({
    count: first.length,
    totals: { "sum:below": first.reduce((sum, { values }) => sum + Number(values.below), 0) },
  });
});

it("goes through each record a few times, and not once for every other", async () => {
  const ROWS = 1_000;
  const club = await add("club", { town: "Rye" });
  await createMany(
    "runner",
    Array.from({ length: ROWS }, (_, score) => ({ club, score, fee: "1.00", day: "2025-05-05" })),
  );
  const fields = ["rank", "in_club", "running"];
  const heavy = await heavierThan(5 * ROWS, async () => {
    for (const sort of fields) {
      const { next } = await list("runner", { sort, fields });
      await list("runner", { sort, fields, cursor: String(next) });
    }
    await list("runner", { filter: "rank <= 3", fields, count: "exact" });
    await summarize(admin, "runner", { totals: ["max:in_club"] });
  });
  expect(heavy).toEqual([]);
});

it("reads only the groups that a list shows", async () => {
  await define(
    { key: "account", fields: [text("name")] },
    {
      key: "entry",
      fields: [
        to("account", { reverse: "entries" }),
        { key: "amount", type: "integer" },
        computed("balance", "sum(@entry[account = $record.account and _id <= $record._id], amount)"),
      ],
    },
  );
  const accounts = await createMany("account", Array(500).fill({}));
  await createMany(
    "entry",
    Array.from({ length: 2_500 }, (_, index) => ({ account: pick(accounts, index), amount: 2 })),
  );
  await database().$executeRaw`ANALYZE`;
  const heavy = await heavierThan(600, async () => {
    const filter = `account = "${accounts[7]}"`;
    expect(await column("entry", "balance", { filter, sort: "-balance", limit: 2 })).toEqual([10, 8]);
    expect(await column("entry", "balance", { sort: "_id", limit: 2 })).toEqual([2, 2]);
  });
  expect(heavy).toEqual([]);
});

it("ranks the rows of an adopted table, and compares as its columns do", async () => {
  await database().$executeRawUnsafe(`
    CREATE TABLE public.heat (lane int, round int, team char(4), seconds int, PRIMARY KEY (lane, round))`);
  await database().$executeRawUnsafe(`
    INSERT INTO public.heat VALUES (1, 1, 'a', 50), (2, 1, 'a ', 40), (1, 2, 'b', 45), (2, 2, 'a', NULL)`);
  await adopt("public");
  await defineFields(
    "heat",
    computed("place", "1 + count(@heat[team = $record.team and seconds < $record.seconds])"),
  );
  expect(await column("heat", "place", { sort: "seconds" })).toEqual([1, 1, 2, 1]);
  expect(await column("heat", "seconds", { filter: "place = 2" })).toEqual([50]);
});
