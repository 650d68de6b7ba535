import { quotable, refusal } from "../lib/problems";
import type { Example } from "../lib/schema/example";
import { club } from "./records/club";
import { college } from "./records/college";
import { depot } from "./records/depot";
import { publisher } from "./records/publisher";
import { shops } from "./records/shops";
import { workshop } from "./records/workshop";
import { rental } from "./rental";
import { roastery } from "./roastery";

/** In the order that the chooser offers them. No two share a key, so one site can hold them all. */
export const examples = { roastery, rental, publisher, club, college, depot, workshop, shops };

export type ExampleKey = keyof typeof examples;

export const exampleKeys = Object.keys(examples) as ExampleKey[];

export function exampleNamed(name: string): Example {
  const key = exampleKeys.find((known) => known === name);
  if (!key) throw refusal(404, "no_such_example", { name: quotable(name), known: exampleKeys.join(", ") });
  return examples[key];
}
