import type { AddRecords, Example } from "../../lib/schema/example";
import blueprint from "../club.json";
import { daysAgo, Dice, momentAgo, times } from "../dice";
import { emailOf, fullNames, list } from "../names";

const POSTS = {
  Racing: [
    ["Crew wanted for the autumn regatta", "We are one short on the foredeck. No experience is needed."],
    ["Should Wednesday races start at six?", "Half of the fleet cannot reach the water by half past five."],
    ["New marks on the north course", "Buoys 3 and 4 have moved east, clear of the ferry."],
  ],
  Boats: [
    ["Spare mainsail for sale", "Two seasons old, with one small patch near the clew."],
    ["Who borrowed the long trailer?", "It is needed on Saturday, to take the safety boat for its service."],
    ["Varnishing weekend", "Bring a brush and old clothes. The club buys lunch."],
  ],
  Harbour: [
    ["Lights on the east jetty", "Three are out, and the steps are hard to see after dusk."],
    ["Winter berths", "Tell the harbour office by the end of the month if you stay afloat."],
  ],
  Social: [
    ["Photographs for the club calendar", "Send your best three. Capsizes are welcome."],
    ["A family day on the island", "We would leave at ten, and be back before the wind drops."],
  ],
};

const SUBJECTS = list(
  "Rigging check, Choosing a first boat, Racing rules, Engine trouble, Planning a passage",
);
const QUARTERS = list("17:00, 17:15, 17:30, 17:45, 18:00");

async function addForum(add: AddRecords, dice: Dice, members: string[]): Promise<void> {
  const topics = await add(
    "topic",
    Object.keys(POSTS).map((name) => ({ name })),
  );
  const posts = await add(
    "post",
    Object.values(POSTS).flatMap((ofTopic, index) =>
      ofTopic.map(([title, body]) => ({ title, body, topics: [topics[index]] })),
    ),
  );
  await add(
    "vote",
    posts.flatMap((post) =>
      dice
        .some(members, dice.between(2, 12))
        .map((author) => ({ post, author, points: dice.pick([1, 1, 1, 2, -1]) })),
    ),
  );
}

async function addBookings(add: AddRecords, dice: Dice, members: string[], wardens: string[]): Promise<void> {
  await add(
    "consultation",
    [7, 0, -7, -14].flatMap((days) =>
      times(dice.between(2, 4), (quarter) => ({
        name: dice.pick(SUBJECTS),
        member: dice.pick(members),
        day: daysAgo(days),
        start: QUARTERS[quarter],
        end: QUARTERS[quarter + 1],
      })),
    ),
  );
  await add(
    "shift",
    wardens.map((name, night) => ({
      name,
      start: momentAgo(5 - night, 22 * 60),
      end: momentAgo(4 - night, 6 * 60),
    })),
  );
}

async function addApplications(
  add: AddRecords,
  dice: Dice,
  members: string[],
  names: string[],
): Promise<void> {
  await add(
    "application",
    names.slice(2).map((name, index) => ({
      name,
      email: emailOf(name),
      sponsor: dice.pick(members),
      ...(index < 6 && { accepted: index !== 2, decided_on: daysAgo(60 - 9 * index) }),
    })),
  );
  await add(
    "application",
    names.slice(0, 2).map((name) => ({ name })),
    { draft: true },
  );
}

/** A sailing club: its members, its forum, and bookings that must not overlap. */
export const club: Example = {
  blueprint,
  async populate(add) {
    const dice = new Dice(1907);
    const names = fullNames(dice, 48);
    const [joined, applying] = [names.slice(0, 36), names.slice(36)];
    const members = await add(
      "member",
      joined.map((name) => ({
        name,
        email: emailOf(name),
        level: dice.chance(8) ? "honorary" : dice.pick(["junior", "full", "full"]),
        joined_on: daysAgo(dice.between(30, 3000)),
      })),
    );
    await addForum(add, dice, members);
    await addBookings(add, dice, members, dice.some(joined, 14));
    await addApplications(add, dice, members, applying);
  },
};
