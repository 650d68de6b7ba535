import { describe, expect, it } from "vitest";
import { planned } from "../../../testing/blueprints";
import { computed, text, to } from "../../../testing/grants";
import { choice, integer } from "../../../testing/quotes";
import { english } from "../../../testing/site";
import { wordProblem } from "../../i18n/messages";
import type { Catalog } from "../../models/catalog";
import { toBlueprint } from "../export";
import { affectedModels } from "../locks";
import { planChange } from "../plan";

const site = planned({
  models: [
    { key: "party", abstract: true, fields: [text("name")] },
    { key: "log", fields: [text("text")] },
    { key: "invoice", fields: [text("name", { required: true }), { key: "number", type: "sequence" }] },
    {
      key: "row",
      fields: [
        to("invoice", { reverse: "rows", onDelete: "cascade", required: true }),
        integer("price", { required: true }),
      ],
    },
    {
      key: "quote",
      fields: [
        text("name", { required: true }),
        choice("status", ["draft", "sent"], { readOnly: true }),
        integer("count", { min: 0 }),
        computed("double", "count * 2"),
        to("invoice"),
      ],
    },
    { key: "line", fields: [to("quote", { reverse: "lines" }), integer("price")] },
  ],
});

function problemsOf(blueprint: object, before: Catalog = site): string[] {
  return planChange(before, blueprint, "en").problems.map((problem) => {
    expect(wordProblem(problem, english).message).not.toContain("problems.");
    return `${problem.path.replace("models.quote.actions.go.", "")}: ${problem.code}`;
  });
}

const withAction = (action: object) => ({ models: [{ key: "quote", actions: [{ key: "go", ...action }] }] });
const invoice = { create: "invoice", values: { name: "name" } };

it.each<[object, string]>([
  [{ set: { stats: "'sent'" } }, "set.stats: unknown_field"],
  [{ set: { status: "'snet'" } }, "set.status: formula_unknown_option"],
  [{ set: { count: "name" } }, "set.count: formula_wrong_result"],
  [{ set: { count: 3 } }, "set.count: step_expected_formula"],
  [{ set: { double: "2" } }, "set.double: step_field_fixed"],
  [{ set: { name: "null" } }, "set.name: required"],
  [{ set: { number: "'1'" }, in: "invoice" }, "set.number: step_field_fixed"],
  [{ set: { invoice: "$created" } }, "set.invoice: formula_nothing_created"],
  [{ set: { name: "$input.why" } }, "set.name: formula_unknown_input"],
  [{ set: { name: "name" }, in: "count" }, "in: step_not_records"],
  [{ set: { name: "name" }, if: "count" }, "if: formula_wrong_result"],
  [{ set: { name: "name" }, if: " " }, "if: step_expected_formula"],
  [{ set: { name: "name" }, inn: "invoice" }, "inn: unknown_property"],
  [{ set: {} }, "set: step_sets_nothing"],
  [{ create: "invoce" }, "create: unknown_target"],
  [{ create: "party" }, "create: abstract_model"],
  [{ create: "user" }, "create: step_on_accounts"],
  [{ create: "invoice" }, "values.name: step_needs_value"],
  [{ ...invoice, children: { rws: {} } }, "children.rws: unknown_relation"],
  [{ ...invoice, children: { rows: { from: "name" } } }, "children.rows.from: step_not_records"],
  [{ ...invoice, children: { rows: { from: "lines" } } }, "children.rows.values.price: step_needs_value"],
  [{ delete: "name" }, "delete: step_not_records"],
  [{ delete: "$old.lines" }, "delete: step_old_whole"],
  [{ notify: "name", text: "Hello" }, "notify: step_not_users"],
  [{ call: "geocode" }, "call: step_missing"],
])("refuses the step %j at its place", (step, problem) => {
  expect(problemsOf(withAction({ steps: [step] }))).toEqual([`steps.0.${problem}`]);
});

it("refuses other faults of an action", () => {
  expect(problemsOf(withAction({ steps: [{}] }))).toEqual(["steps.0: step_type"]);
  expect(problemsOf(withAction({ steps: Array(101).fill(invoice) }))).toEqual(["steps: too_many"]);
  expect(problemsOf(withAction({ when: "$old.count = 1" }))).toEqual(["when: formula_old_not_allowed"]);
  expect(
    problemsOf(
      withAction({
        ask: [{ key: "a", type: "file" }, { key: "b", type: "reference" }, text("c", { unique: true })],
      }),
    ),
  ).toEqual(["ask.c.unique: input_property", "ask.a.type: expected_one_of", "ask.b.to: setting_missing"]);
  expect(problemsOf({ roles: [{ key: "clerk", grants: [{ model: "quote", run: ["go"] }] }] })).toEqual([
    "roles.clerk.grants.0.run: unknown_action",
  ]);
});

describe("an action that is defined", () => {
  const action = {
    key: "go",
    when: 'status = "draft"',
    ask: [choice("level", ["low", "high"]), text("name")],
    steps: [
      { ...invoice, children: { rows: { from: "lines", values: { price: "price" } } } },
      { set: { status: '"sent"', invoice: "$created", name: "$input.name" }, if: '$input.level = "high"' },
      { set: { price: "$record.count" }, in: "lines" },
      { create: "log", values: { text: "$old.name" } },
    ],
  };
  const roles = [{ key: "clerk", grants: [{ model: "quote", actions: ["read"], run: ["go"] }] }];
  const defined = planned({ ...withAction(action), roles }, site);
  const quoteIn = (catalog: Catalog) => toBlueprint(catalog).models.find(({ key }) => key === "quote");

  it("is exported as it was written, and applying that changes nothing", () => {
    expect(quoteIn(defined)?.actions).toEqual([action]);
    expect(planChange(defined, toBlueprint(defined), "en")).toMatchObject({ steps: [], problems: [] });
    expect(toBlueprint(planned(toBlueprint(defined)))).toEqual(toBlueprint(defined));
  });

  it.each([[[]], [action.steps]])(
    "follows renames, also where its steps are repeated as they were",
    (steps) => {
      const renamed = planned(
        {
          models: [
            { key: "bill", renamedFrom: "invoice", fields: [{ key: "title", renamedFrom: "name" }] },
            {
              key: "row",
              fields: [
                { key: "invoice", reverse: "items" },
                { key: "cost", renamedFrom: "price" },
              ],
            },
            { key: "line", fields: [{ key: "rate", renamedFrom: "price" }] },
            {
              key: "quote",
              fields: [
                { key: "state", renamedFrom: "status", options: [{ key: "out", renamedFrom: "sent" }] },
              ],
              actions: [
                {
                  key: "send",
                  renamedFrom: "go",
                  ask: [
                    { key: "rank", renamedFrom: "level", options: [{ key: "top", renamedFrom: "high" }] },
                    { key: "words", renamedFrom: "name" },
                  ],
                  ...(steps.length > 0 && { steps }),
                },
              ],
            },
          ],
        },
        defined,
      );
      expect(quoteIn(renamed)?.actions?.[0]).toMatchObject({
        when: 'state = "draft"',
        steps: [
          { create: "bill", values: { title: "name" }, children: { items: { values: { cost: "rate" } } } },
          { set: { state: '"out"', name: "$input.words" }, if: '$input.rank = "top"' },
          { set: { rate: "$record.count" } },
          {},
        ],
      });
      expect(toBlueprint(renamed).roles?.[0]?.grants[0]?.run).toEqual(["send"]);
    },
  );

  it("keeps what it uses from being removed, or from gaining a field that it cannot fill", () => {
    const problems = (model: object) => problemsOf({ models: [model] }, defined);
    expect(problems({ key: "log", remove: true })).toContain("models.log: in_use");
    expect(problems({ key: "row", fields: [{ key: "price", remove: true }] })).toEqual([
      "models.row.fields.price: in_use",
    ]);
    expect(problemsOf(withAction({ ask: [{ key: "name", remove: true }] }), defined)).toEqual([
      "ask.name: in_use",
    ]);
    expect(problems({ key: "log", fields: [text("by", { required: true })] })).toEqual([
      "steps.3.values.by: step_needs_value",
    ]);
  });

  it("leaves the grants when it is removed", () => {
    const after = planned(withAction({ remove: true }), defined);
    expect(toBlueprint(after).roles?.[0]?.grants).toEqual([{ model: "quote", actions: ["read"] }]);
  });

  it("ties the models that it reaches together, for a change of definitions", () => {
    const affected = (before: Catalog) =>
      affectedModels(before, planned({ models: [{ key: "log", fields: [text("more")] }] }, before)).map(
        ({ key }) => key,
      );
    expect(affected(site)).not.toContain("quote");
    expect(affected(defined)).toContain("quote");
  });
});
