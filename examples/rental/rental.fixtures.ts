import type { Actor } from "../../lib/access/actor";
import { roleTag } from "../../lib/models/roles";
import { getCatalog } from "../../lib/schema/apply";
import { withAutomations } from "../../lib/workflows/automations";
import { add } from "../../testing/grants";
import { newUser } from "../../testing/people";
import { run } from "../../testing/quotes";
import { admin, change } from "../../testing/site";

export async function staff(role: "clerk" | "manager" | "mechanic"): Promise<Actor> {
  const { id } = await newUser({ roles: [role] });
  return withAutomations({ userId: id, roles: [String(roleTag(await getCatalog(admin), role))] });
}

export const addCustomer = (values = {}) =>
  add("rental_customer", { name: "Acme", address: "ul. Prosta 1", email: "pay@acme.example", ...values });

export const TWO_LINES = [
  { description: "Plate compactor", quantity: 2, price: "120.00" },
  { description: "Mini digger", quantity: 1, price: "340.00" },
];

export const withLines = (lines: Record<string, unknown>[]) => ({
  lines: { create: lines.map((values) => ({ values })) },
});

export async function addInvoice(
  customer: string,
  lines: Record<string, unknown>[] = TWO_LINES,
): Promise<string> {
  return (await change("invoice", { values: { customer }, children: withLines(lines) })).id;
}

export const issue = (id: string, date: string, actor = admin) =>
  run("invoice", id, "issue", { date }, actor);
