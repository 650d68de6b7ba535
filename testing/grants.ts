import type { Actor } from "../lib/access/actor";
import { createUser } from "../lib/auth/users";
import { roleTag } from "../lib/models/roles";
import { deleteRecord } from "../lib/records/operations/delete";
import { getHistory } from "../lib/records/history";
import { getRecord, listRecords, type ListRequest } from "../lib/records/read";
import type { RecordInput } from "../lib/records/record";
import { saveRecord } from "../lib/records/write";
import { applyBlueprint, getCatalog } from "../lib/schema/apply";
import { withAutomations } from "../lib/workflows/automations";
import { admin, create, define, refused } from "./site";

/** Shorthands for tests that act under grants. */

type Values = Record<string, any>;

const EVERYTHING = ["read", "create", "update", "delete"];
export const OWN_SHOP = "shop = $user.shop";

export const reads = (model: string, rest = {}) => ({ model, actions: ["read"], ...rest });
export const edits = (model: string, rest = {}) => ({ model, actions: EVERYTHING, ...rest });

let made = 0;

/** A new user with a role for each grant that reads. Any other grant joins the role before it. */
export async function userWith(grants: object[], values: Values = {}) {
  const roles: { key: string; grants: object[] }[] = [];
  for (const grant of grants as Values[]) {
    const joined = grant.actions.includes("read") ? undefined : roles.at(-1);
    if (joined) joined.grants.push(grant);
    else roles.push({ key: `role_${(made += 1)}`, grants: [grant] });
  }
  await applyBlueprint(admin, { format: 1, roles });
  const keys = roles.map(({ key }) => key);
  const userId = await createUser(admin, {
    email: `u${(made += 1)}@example.com`,
    name: "Uma",
    roles: keys,
    values,
  });
  const catalog = await getCatalog(admin);
  const actor: Actor = withAutomations({ userId, roles: keys.map((key) => String(roleTag(catalog, key))) });
  const list = (model: string, request: ListRequest = {}) => listRecords(actor, model, request);
  return {
    actor,
    id: userId,
    list,
    titles: async (model: string, request?: ListRequest) =>
      (await list(model, request)).items.map(({ title }) => title),
    get: (model: string, id: string, asOf?: string) => getRecord(actor, model, id, { asOf }),
    read: async (model: string, id: string): Promise<Values> => (await getRecord(actor, model, id)).values,
    create: (model: string, values: Values = {}) => saveRecord(actor, model, { values }),
    update: (model: string, id: string, values: Values) => saveRecord(actor, model, { id, values }),
    change: (model: string, change: Partial<RecordInput>) =>
      saveRecord(actor, model, { values: {}, ...change }),
    remove: (model: string, id: string) => deleteRecord(actor, model, id),
    history: async (model: string, id: string) => (await getHistory(actor, model, id)).items,
  };
}

export const text = (key: string, rest = {}) => ({ key, type: "text", ...rest });
export const computed = (key: string, formula: string, rest = {}) => ({
  key,
  type: "computed",
  formula,
  ...rest,
});
export const to = (model: string, rest = {}) => ({ key: model, type: "reference", to: model, ...rest });

export const defineShops = () =>
  define(
    { key: "shop", fields: [text("name"), computed("takings", "sum(sales, amount)")] },
    { key: "user", fields: [to("shop"), text("motto")] },
    { key: "tag", fields: [text("name"), to("shop")] },
    {
      key: "customer",
      fields: [
        text("name"),
        text("phone"),
        to("shop"),
        computed("spent", "sum(sales, amount)"),
        computed("costs", "sum(sales, cost)"),
      ],
    },
    {
      key: "sale",
      fields: [
        text("name"),
        text("code", { unique: true }),
        to("shop", { reverse: "sales" }),
        to("customer", { reverse: "sales" }),
        { key: "amount", type: "integer" },
        { key: "cost", type: "integer" },
        text("status", { default: "new" }),
        { key: "tags", type: "references", to: "tag", reverse: "sales" },
        computed("margin", "amount - cost", { writes: { cost: "amount - $value" } }),
        computed("phone", "customer.phone"),
        computed("units", "sum(lines, quantity)"),
      ],
    },
    {
      key: "line",
      fields: [
        text("name"),
        to("sale", { reverse: "lines", onDelete: "cascade" }),
        { key: "quantity", type: "integer" },
      ],
    },
  );

export const add = async (model: string, values: Values) => (await create(model, values)).id;

/** Two new shops with a sale each, to one customer of the second. */
export async function twoShops() {
  const [mine, theirs] = [await add("shop", { name: "Mine" }), await add("shop", { name: "Theirs" })];
  const customer = await add("customer", { name: "Cleo", phone: "555", shop: theirs });
  const own = await add("sale", { name: "own", shop: mine, customer, amount: 10, cost: 3 });
  const other = await add("sale", { name: "other", shop: theirs, customer, amount: 200, cost: 40 });
  return { mine, theirs, customer, own, other };
}

/** A refusal in one line: its status, and each path with its code. */
export async function outcome(work: Promise<unknown>) {
  const { status, summary } = await refused(work);
  return `${status} ${summary.join(", ")}`;
}
