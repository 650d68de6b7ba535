import type { AddRecords, Example } from "../../lib/schema/example";
import blueprint from "../depot.json";
import { daysAgo, Dice, momentAgo, times } from "../dice";
import { list } from "../names";

const FIRMS = {
  "Alder Haulage": "Gdynia",
  "Brightwater Couriers": "Szczecin",
  "Kestrel Cranes": "Rostock",
  "Longacre Freight": "Poznań",
  "Stonechat Roadworks": "Ostrava",
};
const COLOURS = list("White, Silver, Blue, Red, Green");
const TOOLS = list(
  "Pallet jack, Welding set, Generator, Pressure washer, Torque wrench, Engine hoist, Laser level, Compressor",
);
const FAULTS = list(
  "Brakes squeal, Oil leak, Cracked windscreen, Will not start when cold, Worn clutch, Tail lift sticks",
);

async function addAssets(add: AddRecords, dice: Dice): Promise<string[]> {
  const firms = await add(
    "firm",
    Object.entries(FIRMS).map(([name, city]) => ({ name, city })),
  );
  const vehicle = (name: string, thousands: number) => ({
    name,
    colour: dice.pick(COLOURS),
    owner: dice.pick(firms),
    cost: thousands * 1000 + dice.between(0, 19) * 50,
  });
  const cars = await add(
    "car",
    times(10, (index) => ({
      ...vehicle(`${dice.pick(["Pool car", "Service van"])} ${index + 1}`, dice.between(14, 38)),
      mileage: dice.between(8_000, 190_000),
      maker: dice.pick(["Arden", "Norvik", "Tessaro"]),
    })),
  );
  const trucks = await add(
    "truck",
    times(8, (index) => ({
      ...vehicle(`${dice.pick(["Tipper", "Flatbed", "Box truck"])} ${index + 11}`, dice.between(55, 140)),
      load: dice.pick([3_500, 4_800, 7_500, 12_000, 18_000]),
      permit: `HG-${dice.between(1000, 9999)}`,
    })),
  );
  const defences = await add(
    "defence",
    list("Perimeter fence, Flood barrier, Gate cameras").map((name) => ({
      name,
      inspected_on: daysAgo(dice.between(10, 300)),
    })),
  );
  const buildings = await add(
    "building",
    list("Main garage, Parts store, Wash bay").map((name) => ({ name, built: dice.between(1978, 2019) })),
  );
  await add(
    "holding",
    [...buildings, ...defences, ...trucks.slice(0, 4)].map((item) => ({ item })),
  );
  await add(
    "tool",
    TOOLS.map((name, index) => {
      const [owner, borrower] = dice.some(firms, 2);
      return { name, owner, holder: index % 2 === 0 ? borrower : owner };
    }),
  );
  return [...cars, ...trucks];
}

async function addStores(add: AddRecords, dice: Dice): Promise<void> {
  await add("unit", [{ name: "Metre", ratio: 1 }]);
  await add("inch", [{ name: "Inch" }]);
  await add("yard", [{ name: "Yard" }]);
  const items = await add(
    "catalogue_item",
    list("Bolts, Filters, Hoses").flatMap((group) =>
      ["A", "B"].flatMap((run) =>
        times(dice.between(2, 4), (index) => ({ group, run, number: 10 * (index + 1) })),
      ),
    ),
  );
  await add(
    "price",
    items.map((product) => ({ product, net: dice.between(120, 4800) / 100 })),
  );
  await add(
    "entry",
    items.flatMap((item) =>
      [35, 4].map((days) => ({
        item,
        at: momentAgo(days, 8 * 60),
        value: dice.chance(20) ? 0 : dice.between(3, 160),
      })),
    ),
  );
  const deliveries = await add(
    "delivery",
    times(12, () => ({ note: dice.pick(["Weekly order", "Urgent, for the garage", "Back order"]) })),
  );
  await add(
    "transaction",
    deliveries.flatMap((delivery) =>
      dice
        .some(items, dice.between(1, 4))
        .map((item) => ({ delivery, item, quantity: 5 * dice.between(1, 12) })),
    ),
  );
  const codes = times(12, (index) => `GB-${401 + index}`);
  await add(
    "bottle",
    codes.map((code) => ({ code, gas: dice.pick(["argon", "oxygen", "acetylene"]) })),
  );
  await add(
    "label",
    dice.some(codes, 8).map((code) => ({ code, printed_on: daysAgo(dice.between(1, 90)) })),
  );
}

async function addWork(add: AddRecords, dice: Dice, vehicles: string[]): Promise<void> {
  const repairs = await add(
    "repair",
    dice.some(vehicles, 9).map((vehicle) => ({ vehicle, fault: dice.pick(FAULTS) })),
  );
  await add("work", [
    ...repairs.flatMap((repair, index) =>
      [8 * 60, 13 * 60].map((start) => ({
        repair,
        started: momentAgo(28 - 3 * index, start),
        ended: momentAgo(28 - 3 * index, start + 15 * dice.between(2, 14)),
      })),
    ),
    // Still open, so that its order's time grows with the clock.
    { repair: repairs.at(-1), started: new Date(Date.now() - 3_600_000).toISOString() },
  ]);
  const kinds = await add(
    "milestone_kind",
    list("Budget agreed, Stripped down, Rebuilt, Road tested").map((name, index) => ({
      name,
      is_cycle: index > 0,
    })),
  );
  const refits = await add(
    "refit",
    list("Electric vans, New tail lifts, Winter fleet").map((name) => ({ name })),
  );
  await add(
    "milestone",
    refits.flatMap((project, age) =>
      kinds.map((kind, step) => ({
        project,
        kind,
        entered: daysAgo(100 + 45 * age - 25 * step - dice.between(0, 9)),
      })),
    ),
  );
}

/** A depot that several hauliers share: vehicles of two subtypes, a store of parts, and repairs. */
export const depot: Example = {
  blueprint,
  async populate(add) {
    const dice = new Dice(4410);
    await addWork(add, dice, await addAssets(add, dice));
    await addStores(add, dice);
  },
};
