import { isSameTable, type Table } from "../../../models/tables";
import { plural } from "../naming";

/** The tables to which a column's name may lead, by Rails's convention or by a usual `class_name`. */

export interface Likely {
  targets: Table[];
  /** The name alone is too little, so a column that has no values yet is left alone. */
  needsValues?: boolean;
}

const PEOPLE = ["users", "admin_users", "people", "members", "employees"];

const ROLE =
  /^(author|owner|creator|updater|editor|assignee|assigned_to|reviewer|approver|reporter|requester|sender|recipient|receiver|moderator|organi[sz]er|inviter|invitee|follower|followed|buyer|seller|manager|supervisor|\w+_by)$/;
const SUPERIOR = /^(manager|supervisor)$/;
const SAME_KIND = /^(parent|previous|next|original|reply_to|duplicate_of)$/;

/** Such an id belongs to another system, whatever else it is called. */
const FOREIGN =
  /(^|_)(external|ext|remote|legacy|old|source|import(ed)?|provider|stripe|paypal|shopify|github|gitlab|google|facebook|twitter|telegram|slack|discord|zendesk|hubspot)_/;

/** `category` in `blog_posts` is `categories`, or else `blog_categories`. */
function tableFor(site: Table[], table: Table, stem: string): Table | undefined {
  const names = [plural(stem.replace(/person$/, "people").replace(/child$/, "children")), stem];
  const prefixes = [...table.name.matchAll(/_/g)].map(({ index }) => table.name.slice(0, index + 1));
  return ["", ...prefixes.toReversed()]
    .flatMap((prefix) => names.map((one) => ({ schema: table.schema, name: prefix + one })))
    .map((wanted) => site.find((other) => other.kind === "table" && isSameTable(other, wanted)))
    .find(Boolean);
}

export function likelyTargets(site: Table[], table: Table, column: string): Likely {
  const [, stem] = /^(.+)_id$/.exec(column) ?? [];
  const isPolymorphic = table.columns.some(({ name }) => name === `${stem}_type`);
  if (!stem || isPolymorphic) return { targets: [] };
  const named = tableFor(site, table, stem);
  if (named) return { targets: [named] };
  if (FOREIGN.test(stem)) return { targets: [] };
  if (SAME_KIND.test(stem) || (SUPERIOR.test(stem) && PEOPLE.includes(table.name))) {
    return { targets: [table] };
  }
  if (ROLE.test(stem)) {
    const people = PEOPLE.flatMap((name) => site.find((one) => isSameTable(one, { ...table, name })) ?? []);
    return { targets: people };
  }
  // `billing_address` is an address.
  const endings = [...stem.matchAll(/_/g)].map(({ index }) => tableFor(site, table, stem.slice(index + 1)));
  return { targets: endings.filter((found) => found !== undefined).slice(0, 1), needsValues: true };
}
