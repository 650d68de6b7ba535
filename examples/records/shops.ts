import type { Example } from "../../lib/schema/example";
import { daysAgo, Dice, times } from "../dice";
import { list } from "../names";
import blueprint from "../shops.json";

const PRICES = {
  "City bicycle": 549,
  "Child’s bicycle": 219,
  Helmet: 59.9,
  "Pair of panniers": 84,
  "Set of lights": 32.5,
  "Chain lock": 44.9,
  "Inner tube": 6.5,
  "Yearly service": 75,
};

/** A chain of bicycle shops whose staff see only their own sales. It adds roles, and nobody who could sign in. */
export const shops: Example = {
  blueprint,
  async populate(add) {
    const dice = new Dice(1817);
    const branches = await add(
      "shop",
      list("Old Town, Riverside, Station Square, University").map((name) => ({ name })),
    );
    await add(
      "sale",
      times(150, (index) => {
        const [item, amount] = dice.pick(Object.entries(PRICES));
        const cost = ((amount * dice.between(52, 74)) / 100).toFixed(2);
        return {
          item,
          amount,
          cost,
          shop: dice.pick(branches),
          sold_on: daysAgo(Math.floor((149 - index) * 0.8)),
        };
      }),
    );
  },
};
