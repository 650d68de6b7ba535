/** The customers and orders as Fieldhouse's models. */

export const STATES = ["draft", "placed", "paid", "shipped", "cancelled"];

export const CLERK = "clerk@example.com";

/** The keys of one pair of models. */
export interface Pair {
  customer: string;
  order: string;
}

export function pairNamed(name: string): Pair {
  return { customer: `${name}_customer`, order: `${name}_order` };
}

/** All the orders, and a tenth of them. Each has all the customers. */
export const PAIRS = { large: pairNamed("large"), small: pairNamed("small") };

export type Model = Record<string, unknown> & { key: string };

const required = true;

export function modelsOf({ customer, order }: Pair): [customer: Model, order: Model] {
  return [
    {
      key: customer,
      title: "name",
      list: { search: ["name"] },
      fields: [
        { key: "name", type: "text", required },
        { key: "email", type: "email", required, unique: true },
        { key: "country", type: "text", required },
        { key: "segment", type: "text", required },
        { key: "spent", type: "computed", formula: "sum(orders, amount)" },
      ],
    },
    {
      key: order,
      title: "number",
      list: {
        columns: ["number", "customer", "status", "placed_on", "amount", "discount", "net", "note"],
        sort: "-_id",
        search: ["number", "note"],
        filters: ["status", "placed_on"],
      },
      fields: [
        { key: "number", type: "text", required },
        { key: "customer", type: "reference", to: customer, reverse: "orders", required },
        { key: "status", type: "choice", options: STATES.map((key) => ({ key })), required },
        { key: "placed_on", type: "date", required },
        { key: "amount", type: "decimal", scale: 2, required },
        { key: "discount", type: "decimal", scale: 2, required },
        { key: "net", type: "computed", formula: "amount * (1 - discount)" },
        { key: "note", type: "text", required },
        // A timeline needs an end.
        { key: "due_on", type: "computed", formula: "add_days(placed_on, 3)" },
      ],
    },
  ];
}

/** The role sees four orders in five, and each customer's whole total. */
export function grantsOn({ customer, order }: Pair): object[] {
  return [
    { model: order, actions: ["read", "update"], where: "status != 'cancelled'" },
    { model: customer, actions: ["read"], reveal: ["spent"] },
  ];
}
