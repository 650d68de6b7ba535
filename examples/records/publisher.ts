import { slugify } from "../../lib/fields/slug";
import type { AddFile, AddRecords, Example } from "../../lib/schema/example";
import { daysAgo, Dice, times } from "../dice";
import { fullNames, list } from "../names";
import blueprint from "../publisher.json";
import { bowlOf, hillsIn } from "./pictures";

const OPENINGS = list(
  "The Last Ferry to, Letters from, A Winter in, The Clockmaker of, Nine Days in, The Road past",
);
const PLACES = list(
  "Ashmere, Velden Sound, Orrow, Little Karsk, Saint Odile, Marrowgate, Tern Island, Halvik",
);

const POSTS = {
  "Our list for the spring": "Six new books, **three of them debuts**, reach the shops in March.",
  "How a cover is chosen": "It takes eleven sketches, two arguments and one long lunch.",
  "We are reading manuscripts again": "Send the first *thirty pages*, and a letter about yourself.",
  "An evening with our translators": "They will talk about the words that kept them awake.",
  "Why we print on thinner paper": "A lighter book is cheaper to post, and easier to read in bed.",
};

const ARTICLES = [
  { title: "Walking the coast of Halvik", hue: 200, body: "The path is forty miles long, and rarely dry." },
  { title: "The last bindery in town", hue: 25, body: "Every book here is still sewn by hand." },
  { title: "On reading slowly", body: "Ten pages a day make a dozen books a year." },
];

const RECIPES = [
  { name: "Beetroot soup", hue: 340, minutes: 70, base: "beetroot" },
  { name: "Roast pumpkin soup", hue: 28, minutes: 55, base: "pumpkin" },
  { name: "Pea and mint soup", hue: 95, minutes: 25, base: "peas" },
  { name: "Tomato and bread soup", hue: 8, minutes: 40, base: "tomatoes" },
  { name: "Yellow lentil stew", hue: 46, minutes: 45, base: "lentils" },
];

async function addBooks(add: AddRecords, dice: Dice): Promise<string[]> {
  // More than a page of them, so that the picker has to search and scroll.
  const authors = await add(
    "author",
    fullNames(dice, 70).map((name) => ({ name })),
  );
  const titles = OPENINGS.flatMap((opening) => PLACES.map((place) => `${opening} ${place}`));
  const books = await add(
    "book",
    dice.some(titles, 40).map((title) => ({
      title,
      author: dice.pick(authors),
      genre: dice.pick(["novel", "novel", "crime", "poetry", "travel"]),
      published_on: daysAgo(dice.between(200, 1500)),
      price: `${dice.between(9, 27)}.${dice.pick(["00", "50", "90"])}`,
    })),
  );
  const readers = fullNames(dice, 60);
  await add(
    "reading",
    times(160, () => ({
      reader: dice.pick(readers),
      book: dice.pick(books),
      finished_on: daysAgo(dice.between(0, 180)),
    })),
  );
  return authors;
}

async function addWebsite(add: AddRecords, addFile: AddFile, dice: Dice, authors: string[]): Promise<void> {
  await add("site_settings", [{ name: "Heron & Quill" }]);
  const pressNote = await addFile("press-note.txt", "Review copies are sent on request: press@example.com\n");
  const posts = await add(
    "blog_post",
    Object.entries(POSTS).map(([title, body], index) => ({
      title,
      body,
      published_on: daysAgo(3 + 16 * index),
      attachments: index === 0 ? [pressNote] : null,
    })),
  );
  await add(
    "curated_post",
    dice.some(posts, 3).map((post) => ({ post })),
  );

  for (const { title, hue, body } of ARTICLES) {
    const picture = hue ? await addFile(`${slugify(title)}.png`, await hillsIn(hue)) : null;
    const attachments = [await addFile(`${slugify(title)}.txt`, `${title}\n\n${body}\n`)];
    await add("article", [{ title, body, picture, attachments, author: dice.pick(authors) }]);
  }
  for (const { name, hue, minutes, base } of RECIPES) {
    await add("recipe", [
      {
        name,
        photo: await addFile(`${slugify(name)}.png`, await bowlOf(hue)),
        preparation: 60 * minutes,
        description: `A bowl of ${base} for four, from our book of one-pot suppers. It needs little watching, keeps for three days, and is better on the second than on the first.`,
        method: `1. Soften an onion in butter.\n2. Add the ${base} and a litre of stock.\n3. Simmer until tender, and season.`,
      },
    ]);
  }
}

/** A publishing house: its authors and books, and a website with pictures and attachments. */
export const publisher: Example = {
  blueprint,
  async populate(add, addFile) {
    const dice = new Dice(1455);
    await addWebsite(add, addFile, dice, await addBooks(add, dice));
  },
};
