import type pg from "pg";
import { MAX_PERIODS } from "../../../components/charts/periods";
import { limits } from "../../../lib/limits";
import type { Summary } from "../../../lib/records/summaries";
import type { Pivot } from "../../../lib/records/summaries/pivot";
import type { Bench } from "../bench";
import type { Client } from "../client";
import { databaseAt, inDatabase } from "../databases";
import { firstId, recordsOf } from "../fieldhouse";
import { PAIRS } from "../models";
import { table } from "../report";
import { type Contest, measure, type Medians, type Visit } from "../timing";
import { getting } from "../visits";

const ROUNDS = 11;

interface Figures {
  count: number;
  totals?: Record<string, unknown>;
}

interface Question {
  name: string;
  /** Under the model's path in the API. */
  path: string;
  figures(body: string): Figures[];
  sql: string;
}

const groups = (body: string): Figures[] => (JSON.parse(body) as Summary).groups;

export const FOOTER: Question = {
  name: "A footer",
  path: "summary?totals=sum:amount",
  figures: groups,
  sql: "SELECT count(*), sum(amount) FROM orders",
};

export const FACET: Question = {
  name: "A facet",
  path: `summary?by=status&limit=${limits.pageSize}`,
  figures: groups,
  sql: "SELECT status, count(*) FROM orders GROUP BY 1",
};

const CHART: Question = {
  name: "A chart by month",
  path: `pivot?by=placed_on&period=month&totals=sum:amount&limit=${MAX_PERIODS}`,
  figures: (body) => (JSON.parse(body) as Pivot).rows,
  sql: "SELECT date_trunc('month', placed_on::timestamp), count(*), sum(amount) FROM orders GROUP BY 1 ORDER BY 1",
};

function worded(figures: [count: unknown, sum: unknown][]): string {
  return figures
    .map(([count, sum]) => `${count}:${Number(sum ?? 0)}`)
    .sort()
    .join();
}

export function asking(client: Client, model: string, { path, figures }: Question): Visit {
  return getting(client, [`/api/v1/models/${model}/${path}`], (body) =>
    worded(figures(body).map(({ count, totals }) => [count, totals?.["sum:amount"]])),
  );
}

function querying(typed: pg.Client, { sql }: Question): Visit {
  return async () => {
    const began = performance.now();
    const { rows } = await typed.query(sql);
    return { ms: performance.now() - began, shown: worded(rows.map(({ count, sum }) => [count, sum])) };
  };
}

type Edit = (values: { amount: string; status: string }) => Promise<unknown>;

/** Both sides make the same edits in turn, and each changes the figures. So a stale answer would differ. */
function afterWriting(edit: Edit, visit: Visit): Visit {
  let turn = 0;
  return async () => {
    turn += 1;
    await edit({ amount: `${turn}.00`, status: turn % 2 ? "draft" : "paid" });
    return visit();
  };
}

type Side = "theirs" | "written" | "again";

async function measureBeside(typed: pg.Client, admin: Client): Promise<Medians<Side>[]> {
  const { order } = PAIRS.large;
  const id = await firstId(admin, order);
  const editOurs: Edit = (values) => admin.send("PATCH", `${recordsOf(order)}/${id}`, { values });
  const editTheirs: Edit = ({ amount, status }) =>
    typed.query("UPDATE orders SET amount = $1, status = $2 WHERE id = 1", [amount, status]);
  const contests = [FOOTER, FACET, CHART].map((question): Contest<Side> => {
    const ask = asking(admin, order, question);
    const theirs = afterWriting(editTheirs, querying(typed, question));
    // However the turns vary, `written` comes first in each, so `again` has the same figures to show.
    return { name: question.name, visits: { written: afterWriting(editOurs, ask), theirs, again: ask } };
  });
  const [original] = (await typed.query("SELECT amount, status FROM orders WHERE id = 1")).rows;
  return measure(admin, contests, ROUNDS).finally(() =>
    Promise.all([editOurs(original), editTheirs(original)]),
  );
}

export async function summaries({ targets, serverUrl, admin }: Bench): Promise<void> {
  const times = await inDatabase(databaseAt(serverUrl, "plain"), (typed) => measureBeside(typed, admin));
  table(
    ["Summary, ms", "`GROUP BY` on typed columns", "Fieldhouse, just after a write", "Again, with no write"],
    times.map(({ name, theirs, written, again }) => [name, theirs, written, again]),
  );
  for (const { name, theirs, written } of times) {
    targets.atMost(`${name} just after a write, against typed SQL`, written / theirs, 1.5);
  }
  const worst = Math.max(...times.map(({ theirs, again }) => again / theirs));
  targets.atMost("The worst of the three again, with no write between", worst, 0.25);
}
