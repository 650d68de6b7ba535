import { slugify } from "../../lib/fields/slug";
import type { AddRecords, Example, RunAction } from "../../lib/schema/example";
import { daysAgo, Dice, momentAgo, times } from "../dice";
import { fullNames } from "../names";
import { crane } from "../records/pictures";
import blueprint from "./blueprint.json";
import { CATEGORIES, COMPANY, CUSTOMERS, FAULTS, PRODUCTS, REJECTIONS } from "./names";

interface Tools {
  add: AddRecords;
  run: RunAction;
  dice: Dice;
}

interface Parties {
  customers: string[];
  /** One of each customer's, in the same order. */
  contacts: string[];
}

const ZLOTY_PER_EURO = 4.25;

async function addCustomers({ add, dice }: Tools): Promise<Parties> {
  const domains = CUSTOMERS.map(([name]) => `${slugify(name)}.example`);
  const customers = await add(
    "rental_customer",
    CUSTOMERS.map(([name, street, town, country], index) => ({
      name,
      address: `${street}\n${town}`,
      tax_id: `${country}0000000${101 + index}`,
      email: `accounts@${domains[index]}`,
      phone: `${country === "PL" ? "+48 61" : "+49 335"} 000 0${101 + index}`,
      currency: country === "PL" ? "PLN" : "EUR",
      payment_days: dice.pick([14, 14, 30]),
      credit_limit: country === "PL" ? dice.pick([8_000, 20_000, 40_000]) : 5_000,
    })),
  );
  const contacts = await add(
    "rental_contact",
    fullNames(dice, customers.length + 6).map((name, index) => ({
      name,
      customer: customers[index % customers.length],
      email: `${slugify(name).replace("-", ".")}@${domains[index % customers.length]}`,
    })),
  );
  return { customers, contacts };
}

async function addProducts({ add }: Tools): Promise<string[]> {
  const categories = new Map<string | undefined, string | undefined>();
  for (const [name, parent] of CATEGORIES) {
    const [id] = await add("category", [{ name, parent: categories.get(parent) ?? null }]);
    categories.set(name, id);
  }
  return add(
    "rental_product",
    PRODUCTS.map(([name, category, price, vat_rate = "0.23"]) => ({
      name,
      price,
      vat_rate,
      price_eur: Math.round(price / ZLOTY_PER_EURO),
      category: categories.get(category),
    })),
  );
}

/** A line takes its description, its price and its VAT from its product. */
function addLines({ add, dice }: Tools, owner: string, ids: string[], products: string[]): Promise<string[]> {
  const linesOf = (id: string) =>
    dice
      .some(products, dice.between(2, 4))
      .map((product) => ({ [owner]: id, product, quantity: dice.between(1, 9) }));
  return add(`${owner}_line`, ids.flatMap(linesOf));
}

async function addOpenInvoices(tools: Tools, { customers }: Parties, products: string[]): Promise<string[]> {
  const invoices = await tools.add(
    "invoice",
    times(36, () => ({ customer: tools.dice.pick(customers) })),
  );
  await addLines(tools, "invoice", invoices, products);
  return invoices;
}

/** Two a month for the year and a half before the others, all paid, so that reports have a year to compare with. */
async function addPastInvoices(tools: Tools, parties: Parties, products: string[]): Promise<void> {
  const { run, dice } = tools;
  const invoices = await addOpenInvoices(tools, parties, products);
  for (const month of times(18, (index) => index)) {
    const age = 710 - month * 30;
    const issued = invoices.slice(month * 2, month * 2 + 2);
    await run("invoice", "issue", issued, { date: daysAgo(age) });
    await run("invoice", "mark_paid", issued, { date: daysAgo(age - dice.between(5, 14)) });
  }
}

/** Half a year of them, oldest first. Most of the older ones are paid. */
async function addInvoices(tools: Tools, parties: Parties, products: string[]): Promise<void> {
  const { run, dice } = tools;
  const invoices = await addOpenInvoices(tools, parties, products);
  for (const week of times(12, (index) => index)) {
    const age = 170 - week * 14;
    const issued = invoices.slice(week * 3, week * 3 + 3);
    await run("invoice", "issue", issued, { date: daysAgo(age) });
    const paid = issued.slice(0, age > 70 ? 3 : age > 20 ? 2 : 1);
    await run("invoice", "mark_paid", paid, { date: daysAgo(age - dice.between(5, 14)) });
  }
}

async function addQuotes(tools: Tools, { customers, contacts }: Parties, products: string[]): Promise<void> {
  const { add, run, dice } = tools;
  const quotes = await add(
    "quote",
    times(16, (index) => {
      const party = dice.between(0, customers.length - 1);
      return { customer: customers[party], contact: contacts[party], valid_until: daysAgo(-14 - index) };
    }),
  );
  await addLines(tools, "quote", quotes, products);
  await run("quote", "send", quotes.slice(0, 13));
  await run("quote", "approve", quotes.slice(0, 8));
  for (const [index, reason] of REJECTIONS.entries()) {
    await run("quote", "reject", quotes.slice(8 + index, 9 + index), { reason });
  }
  const invoices = await run("quote", "make_invoice", quotes.slice(0, 5));
  await run("invoice", "issue", invoices.slice(0, 3), { date: daysAgo(3) });
}

async function addBookings(
  { add, run, dice }: Tools,
  { customers }: Parties,
  assets: string[],
): Promise<void> {
  // In days before today. Each asset's periods follow one another, into the coming weeks.
  const periods = assets.flatMap((asset) => {
    let last = dice.between(20, 30);
    return times(4, () => {
      const first = last - dice.between(1, 8);
      last = first - dice.between(1, 9);
      return { asset, first, last };
    });
  });
  const bookings = await add(
    "booking",
    periods.map(({ asset, first, last }) => ({
      asset,
      customer: dice.pick(customers),
      starts_on: daysAgo(first),
      ends_on: daysAgo(last),
    })),
  );
  const those = (test: (period: (typeof periods)[number]) => boolean): string[] =>
    bookings.filter((_, index) => periods[index] && test(periods[index]));
  const [begun, ended, coming] = [
    those(({ first }) => first > 0),
    those(({ last }) => last > 0),
    those(({ first }) => first <= 0),
  ];
  await run("booking", "hand_over", begun);
  await run("booking", "take_back", ended);
  await run("booking", "cancel", dice.some(coming, 4));
}

/** An example adds no users, so some go to whoever loads it. */
async function addRepairs({ add, run, dice }: Tools, assets: string[]): Promise<void> {
  const states = ["working", "working", "waiting", "reported", "reported", "reported", "done", "done"];
  const repairs = await add(
    "rental_repair",
    FAULTS.map((fault, index) => ({
      fault,
      asset: dice.pick(assets),
      state: states[index],
      due_at: momentAgo(states[index] === "done" ? index : -2 - index, dice.between(8, 15) * 60),
    })),
  );
  await run("rental_repair", "take", repairs.slice(0, 3));
}

/** A firm that rents out building machines. Its records reach their states by its own actions. */
export const rental: Example = {
  blueprint,
  async populate(add, addFile, run) {
    const tools = { add, run, dice: new Dice(1976) };
    await add("rental_company", [{ ...COMPANY, logo: await addFile("logo.png", await crane()) }]);
    const parties = await addCustomers(tools);
    const products = await addProducts(tools);
    const assets = await add(
      "asset",
      [...products, ...products.slice(0, 7)].map((product, index) => ({
        product,
        serial: `SN-${48_200 + index * 137}`,
        bought_on: daysAgo(1_500 - index * 70),
      })),
    );
    await addPastInvoices({ ...tools, dice: new Dice(1975) }, parties, products);
    await addInvoices(tools, parties, products);
    await addQuotes(tools, parties, products);
    await addBookings(tools, parties, assets);
    await addRepairs(tools, assets);
  },
};
