import type { AddRecords, Example } from "../../lib/schema/example";
import { daysAgo, Dice, momentAgo, times } from "../dice";
import { fullNames, list } from "../names";
import blueprint from "../workshop.json";

const GAUGES = {
  "Kiln temperature, °C": 1240,
  "Dryer temperature, °C": 85,
  "Press force, kN": 200,
  "Glaze density, g/l": 1450,
  "Clay moisture, %": 22,
  "Wheel speed, rpm": 180,
};
const LEASES = { "Tunnel kiln": "48000.00", "Clay mixer": "6250.00", "Glazing booth": "1234.56" };
const PROJECTS = list("Hotel dinner service, Second kiln, Spring colours, Trade fair stand");
const TASKS = list("Agree the drawings, Order materials, Make samples, Review with the team, Hand over");

async function addProduction(add: AddRecords, dice: Dice): Promise<void> {
  await add(
    "gauge",
    Object.entries(GAUGES).map(([name, value]) => ({
      name,
      set_value: value,
      tolerance: dice.pick(["1", "2.5", "5"]),
      lines: dice.pick([["a"], ["b"], ["a", "b"]]),
    })),
  );
  const products = await add(
    "product",
    list("Espresso cup, Mug, Dinner plate, Soup bowl, Milk jug, Teapot, Butter dish, Vase").map((name) => ({
      name,
      colour: dice.pick(list("Chalk, Cobalt, Moss, Rust, Slate")),
    })),
  );
  await add(
    "shipment",
    times(45, (index) => ({
      product: dice.pick(products),
      quantity: 12 * dice.between(1, 20),
      sent_on: daysAgo(88 - 2 * index),
    })),
  );
  await add(
    "lease",
    Object.entries(LEASES).map(([machine, capital]) => ({ machine, capital })),
  );
}

async function addProjects(add: AddRecords, dice: Dice): Promise<void> {
  const people = await add(
    "person",
    fullNames(dice, 9)
      .map((name) => name.split(" "))
      .map(([first, last]) => ({ first, last })),
  );
  const startOf = (index: number): number => 50 - 15 * index;
  const projects = await add(
    "project",
    PROJECTS.map((name, index) => ({
      name,
      lead: dice.pick(people),
      start: daysAgo(startOf(index)),
      finish: daysAgo(startOf(index) - dice.between(55, 70)),
    })),
  );
  const tasks = await add(
    "task",
    projects.flatMap((project, index) =>
      TASKS.map((name, place) => {
        const age = startOf(index) - 11 * place;
        return { name, project, start: momentAgo(age, 9 * 60), steps: dice.between(1, 4), done: age > 20 };
      }),
    ),
  );
  await add(
    "reminder",
    dice.some(tasks, 6).map((task) => ({ task })),
  );
}

/** A pottery: gauges, shipments and projects, with values that are worked out from others. */
export const workshop: Example = {
  blueprint,
  async populate(add) {
    const dice = new Dice(1710);
    await addProduction(add, dice);
    await addProjects(add, dice);
  },
};
