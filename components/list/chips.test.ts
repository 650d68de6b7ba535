import { describe, expect, it } from "vitest";
import { fixtures, type WrittenType } from "@/lib/fields/types.fixtures";
import { describeModel } from "@/lib/records/describe";
import { admin, column, createMany, defineFields, english, useSite } from "@/testing/site";
import { fieldUi } from "../fields";
import { operandField, writeCondition, writeFilter } from "./chips";
import { readChips } from "./read-chips";

useSite();

const FINDS_ITSELF = ["is", "contains", "startsWith", "mentions", "anyOf", "atMost", "atLeast", "filled"];

describe.each(Object.keys(fixtures) as WrittenType[])("a chip on %s", (type) => {
  it("filters by each of its operators, and is read back from the address", async () => {
    const { settings, values } = fixtures[type];
    const key = type.toLowerCase();
    await defineFields(key, { key: "x", type, ...settings });
    const stored = type === "json" ? "text" : values[0];
    await createMany(key, [{ x: stored }]);
    const { fields } = await describeModel(admin, key, english);

    for (const operator of [...fieldUi[type].filters, "empty", "filled"] as const) {
      const takes = operandField(fields[0], operator).valueType;
      const value =
        operator === "empty" || operator === "filled"
          ? undefined
          : takes === "multiChoice"
            ? [stored]
            : [stored].flat()[0];
      const filter = writeCondition(fields[0], operator, value);
      expect(await column(key, "x", { filter }), filter).toEqual(
        FINDS_ITSELF.includes(operator) ? [stored] : [],
      );
      const [{ condition }] = readChips(filter, fields, "UTC");
      expect(condition).toEqual({ field: "x", operator, value: type === "decimal" && value ? "-5" : value });
    }
  });
});

it("keeps a part that it cannot edit whole, however often it is rewritten", () => {
  const filter = "(a = 1 or b = 2) and not (c and d) and (e) = (f)";
  const chips = readChips(filter, [], "UTC");
  expect(chips.map(({ formula }) => formula)).toEqual(["a = 1 or b = 2", "not (c and d)", "(e) = (f)"]);
  expect(writeFilter(chips)).toBe(filter);
});
