import { slugify } from "../../lib/fields/slug";
import type { AddRecords, Example } from "../../lib/schema/example";
import { daysAgo, Dice, times } from "../dice";
import { firstNames, lastNames } from "../names";
import blueprint from "./blueprint.json";
import { cities, coffees, kinds, orderNotes, places } from "./names";

interface Buyer {
  customer: string;
  contact: string;
}

async function addCoffees(add: AddRecords, dice: Dice, roasters: string[]): Promise<string[]> {
  const ids = await add(
    "coffee",
    coffees.map((name) => ({
      name,
      roast: dice.pick(["light", "medium", "dark"]),
      notes: [dice.pick(["berry", "citrus", "floral"]), dice.pick(["chocolate", "nut"])],
      cost: `${dice.between(11, 17)}.${dice.between(10, 95)}`,
      price: `${dice.between(24, 41)}.${dice.pick(["00", "50", "90"])}`,
      story: `Grown at **${dice.between(12, 21)}00 m** and bought straight from the cooperative.`,
    })),
  );
  await add(
    "batch",
    times(45, (index) => {
      const green = dice.pick([15, 20, 30]);
      return {
        coffee: dice.pick(ids),
        roaster: dice.pick(roasters),
        started: `${daysAgo(90 - 2 * index)}T${dice.between(10, 14)}:${dice.pick(["00", "15", "40"])}Z`,
        took: dice.between(20, 29) * 30,
        green_kilos: green,
        roasted_kilos: ((green * dice.between(82, 88)) / 100).toFixed(1),
      };
    }),
  );
  return ids;
}

async function addCustomers(
  add: AddRecords,
  dice: Dice,
  managers: string[],
  coffeeIds: string[],
): Promise<Buyer[]> {
  const customers = await add(
    "customer",
    places.flatMap((place) =>
      Object.entries(kinds).map(([kind, word]) => ({
        name: `${place} ${word}`,
        kind,
        city: dice.pick(cities),
        email: `orders@${slugify(`${place} ${word}`)}.example`,
        payment_days: dice.pick([7, 14, 14, 30]),
        manager: dice.pick(managers),
        favourites: times(dice.between(0, 2), () => dice.pick(coffeeIds)),
        opens_at: dice.pick(["06:30", "07:00", "08:00", "09:00"]),
      })),
    ),
  );
  const people = [...customers, ...customers].map((customer) => ({
    customer,
    first: dice.pick(firstNames),
    last: dice.pick(lastNames),
  }));
  const contacts = await add(
    "contact",
    people.map((person) => ({
      ...person,
      email: `${slugify(person.first)}.${slugify(person.last)}@mail.example`,
    })),
  );
  return people.map(({ customer }, index) => ({ customer, contact: contacts[index] ?? "" }));
}

async function addOrders(add: AddRecords, dice: Dice, buyers: Buyer[], coffeeIds: string[]): Promise<void> {
  const count = 120;
  const orders = await add(
    "order",
    times(count, (index) => {
      const age = count - 1 - index;
      const statuses =
        age < 12 ? ["new", "new", "roasting", "shipped"] : age < 35 ? ["shipped", "paid"] : ["paid"];
      const outcome = dice.chance(6)
        ? { status: "cancelled", cancel_reason: "Ordered twice by mistake" }
        : { status: dice.pick(statuses) };
      return {
        ...dice.pick(buyers),
        ...outcome,
        placed_on: daysAgo(age),
        express: dice.chance(20),
        notes: dice.chance(25) ? dice.pick(orderNotes) : null,
      };
    }),
  );
  const line = (order: string) => ({
    order,
    coffee: dice.pick(coffeeIds),
    kilos: dice.between(2, 24) / 2,
    discount: dice.pick(["0", "0", "0.05", "0.10"]),
  });
  await add(
    "order_line",
    orders.flatMap((order) => times(dice.between(1, 3), () => line(order))),
  );
}

/** A coffee roastery that sells to cafés and hotels. `--demo` loads it. */
export const roastery: Example = {
  blueprint,
  async populate(add) {
    const dice = new Dice(2026);
    const hire = (team: string, count: number): Promise<string[]> =>
      add(
        "employee",
        times(count, () => ({
          name: `${dice.pick(firstNames)} ${dice.pick(lastNames)}`,
          team,
          hired_on: daysAgo(dice.between(100, 2000)),
        })),
      );
    await add("company", [
      { name: "Northlight Roasters", website: "https://northlight.example", free_delivery_from: "150" },
    ]);
    await hire("dispatch", 2);
    const coffeeIds = await addCoffees(add, dice, await hire("roasting", 3));
    await addOrders(add, dice, await addCustomers(add, dice, await hire("sales", 4), coffeeIds), coffeeIds);
  },
};
