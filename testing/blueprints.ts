import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { Catalog } from "../lib/models/catalog";
import { planChange } from "../lib/schema/plan";

const EXAMPLES = path.join(import.meta.dirname, "../examples");

const user = { id: 1, key: "user", builtIn: true, formulas: {} };
const accountFields = (["name", "email"] as const).map((key, index) => ({
  ...{ id: index + 2, slot: index + 2, key, type: "text" as const, settings: {}, formulas: {} },
  ...{ accountColumn: key, readOnly: true },
}));
const newSite = new Catalog({ lastId: 3, models: [{ ...user, fields: accountFields }] }, 1, "UTC");

/** The definitions that a blueprint gives, worked out with no database. */
export function planned(blueprint: unknown, before = newSite): Catalog {
  const { after, problems } = planChange(before, blueprint, "en");
  if (problems.length > 0) throw new Error(JSON.stringify(problems));
  return after;
}

export const exampleBlueprints: [file: string, blueprint: unknown][] = readdirSync(EXAMPLES, {
  recursive: true,
  encoding: "utf8",
})
  .filter((file) => file.endsWith(".json"))
  .map((file) => [file, JSON.parse(readFileSync(path.join(EXAMPLES, file), "utf8"))]);
