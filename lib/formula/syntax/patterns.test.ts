import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { query } from "../../../testing/archives";
import { column, create, createMany, define, list, refused, useSite } from "../../../testing/site";
import { checkPattern } from "./patterns";

useSite();

function isAccepted(pattern: string): boolean {
  try {
    checkPattern(pattern, 0);
    return true;
  } catch {
    return false;
  }
}

describe("matches", () => {
  it("keeps a pattern's backslashes, knows every alphabet, and lets a check pass an empty value", async () => {
    await define({
      key: "van",
      fields: [{ key: "plate", type: "text" }],
      rules: [{ key: "plate", type: "check", formula: String.raw`matches(plate, '^\w{2}\.\\d{3}$')` }],
    });
    await createMany("van", [{ plate: "ŁÓ.123" }, { plate: "ab.456" }, {}]);
    for (const plate of ["ab-123", "ab.ddd", "ab.1234"]) {
      expect((await refused(create("van", { plate }))).summary).toEqual(["plate: check_failed"]);
    }
    expect(await column("van", "plate", { filter: `matches(plate, "(?i)^łó")` })).toEqual(["ŁÓ.123"]);
    expect(await column("van", "plate", { filter: `matches(plate, "^łó")` })).toEqual([]);
  });

  it.each([
    ["(a", "formula_bad_pattern"],
    ["[z-a]", "formula_bad_pattern"],
    ["*a", "formula_bad_pattern"],
    ["a{300}", "formula_bad_pattern"],
    [String.raw`(a+)\1`, "formula_pattern_unsupported"],
    [String.raw`\bword`, "formula_pattern_unsupported"],
    ["(?=a)", "formula_pattern_unsupported"],
    ["((a{99}){99}){99}", "formula_pattern_too_large"],
    ["(a?){255}", "formula_pattern_too_large"],
    [String.raw`((\y|\Y)*a?){9}`, "formula_pattern_too_large"],
  ])("refuses %s where it is written", async (pattern, code) => {
    const formula = `matches(plate, "${pattern}")`;
    expect(await refused(list("van", { filter: formula }))).toMatchObject({ code, position: 15 });
    const rule = define({ key: "van", rules: [{ key: "bad", type: "check", formula }] });
    expect((await refused(rule)).summary).toEqual([`models.van.rules.bad.formula: ${code}`]);
  });

  it("is empty for a pattern from data that is bad or could be slow, and never backtracks", async () => {
    await define({
      key: "probe",
      fields: [
        { key: "body", type: "longText" },
        { key: "pattern", type: "text" },
        { key: "found", type: "computed", formula: "matches(body, pattern)" },
      ],
    });
    const patterns = [
      "^a+!$",
      "^(a+)+$",
      "(a|aa)*b",
      "(",
      String.raw`^(a*)*\1$`,
      "((a{99}){99}){99}",
      "***=a",
      null,
    ];
    await createMany(
      "probe",
      patterns.map((pattern) => ({ body: `${"a".repeat(50_000)}!`, pattern })),
    );
    expect(await column("probe", "found", { sort: "_id" })).toEqual([
      true,
      false,
      false,
      ...Array(5).fill(null),
    ]);
  });

  it("accepts no written pattern that PostgreSQL would read as empty", async () => {
    const pieces = [
      ..."ab-]^$|()[*+?{},.:=1ż\\",
      "(?:",
      "(?i)",
      "[^",
      "{2}",
      "{1,}",
      "{0,200}",
      "[:alpha:]",
      "[a-c]",
    ];
    const escapes = [..."dWyZnu.]-"].map((letter) => `\\${letter}`);
    const written = fc.array(fc.constantFrom(...pieces, ...escapes, "\\u0041"), { maxLength: 7 });
    const accepted = fc
      .sample(written, 20_000)
      .map((parts) => parts.join(""))
      .filter(isAccepted);
    expect(accepted.length).toBeGreaterThan(2_000);
    const text =
      "SELECT pattern FROM unnest($1::text[]) pattern WHERE fieldhouse.safe_pattern(pattern) IS NULL";
    expect(await query(text, accepted)).toEqual([]);
  });
});
