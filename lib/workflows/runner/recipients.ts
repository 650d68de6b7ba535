import { type Sql, sql } from "../../db/sql";
import { addressFault } from "../../events/mail";
import type { DeliveryError } from "../../events/outbox";
import { aggregate } from "../../formula/functions/aggregates";
import type { Expression } from "../../formula/expression";
import { limits } from "../../limits";
import { isUsers } from "../steps/mail";
import type { Run } from "../steps/step-type";
import { frameRelation, FrameSelect, framesOf, type Setting } from "./frames";

/** Whom a `mail` step writes to. */

export interface Account {
  userId: string;
  name: string;
  email: string;
  roles: string[];
  language: string | null;
  timeZone: string | null;
  active: boolean;
}

/** One message of one run. */
export interface Envelope {
  run: Run;
  to: string;
  /** Absent for a bare address. */
  account?: Account;
  error?: DeliveryError;
}

const USER_IDS = `(SELECT jsonb_agg(id::text ORDER BY id) FROM (SELECT id FROM $1 members LIMIT ${limits.mailRecipients + 1}) first)`;

function asList({ select, bindings }: FrameSelect, to: Expression): Sql {
  const { kind } = to.type;
  if (kind === "set") {
    return select.value(aggregate(to, { sql: USER_IDS, args: [], type: { kind: "list" } }), bindings);
  }
  const value = select.value(to, bindings);
  return kind === "list" ? value : sql`jsonb_build_array((${value})::text)`;
}

/** For each run, its users' ids or its addresses, each once. */
async function listsOf(setting: Setting, to: Expression, runs: Run[]): Promise<string[][]> {
  const own = runs.map((run) => ({ run, id: run.id }));
  const query = new FrameSelect(setting, frameRelation(framesOf(setting, own, [to])));
  const list = asList(query, to);
  const rows = await setting.context.db.$queryRaw<{ list: (string | null)[] | null }[]>`
    SELECT ${list} AS list FROM ${query.select.from} ORDER BY ${query.place}`;
  return rows.map((row) => {
    const given = (row.list ?? []).flatMap((text) => text?.trim() || []);
    return [...new Map(given.map((text) => [text.toLowerCase(), text])).values()];
  });
}

/** A run with nobody to write to, or too many, has one envelope that says so. */
export async function envelopesOf(setting: Setting, to: Expression, runs: Run[]): Promise<Envelope[]> {
  const lists = await listsOf(setting, to, runs);
  const accounts = !isUsers(to)
    ? []
    : await setting.context.db.$queryRaw<Account[]>`
        SELECT id AS "userId", name, email, roles, language, time_zone AS "timeZone", active FROM fieldhouse."user"
        WHERE id = ANY (${[...new Set(lists.flat())]}::text[])`;
  const byId = new Map(accounts.map((account) => [account.userId, account]));

  function forUser(run: Run, id: string): Envelope[] {
    const account = byId.get(id);
    if (account?.active) return [{ run, to: account.email, account }];
    // In a set, those who have left are simply not meant.
    return account && to.type.kind !== "set"
      ? [{ run, to: account.email, error: { code: "mail_user_deactivated" } }]
      : [];
  }

  return runs.flatMap((run, index): Envelope[] => {
    const [list = [], max] = [lists[index], limits.mailRecipients];
    if (list.length > max) {
      return [{ run, to: "", error: { code: "mail_too_many_recipients", params: { max } } }];
    }
    const found = list.flatMap((one) =>
      isUsers(to) ? forUser(run, one) : { run, to: one, error: addressFault(one) },
    );
    return found.length > 0 ? found : [{ run, to: "", error: addressFault("") }];
  });
}
