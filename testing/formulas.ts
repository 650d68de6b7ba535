import fc from "fast-check";
import { computed, text, to } from "./grants";

/** A small site with every kind of name that a formula can hold, and random formulas over its model `thing`. */

const labelled = (...keys: string[]) => keys.map((key) => ({ key, label: `The ${key}` }));
const choice = (key: string, ...keys: string[]) => ({ key, type: "choice", options: labelled(...keys) });
const integer = (key: string) => ({ key, type: "integer" });

// Some keys are shared on purpose: `new` by three choices, and `red` by an option, a field and a subtype.
export const formulaModels = [
  { key: "maker", fields: [text("name"), choice("kind", "new", "big")] },
  {
    key: "thing",
    label: "A thing",
    title: "name",
    fields: [
      text("name"),
      integer("red"),
      choice("state", "new", "wip", "done"),
      { key: "tags", type: "multiChoice", options: labelled("red", "blue") },
      to("maker", { reverse: "things" }),
      computed("stage", 'if(red > 1, state, "done")'),
    ],
  },
  { key: "secret", label: "A secret", extends: "thing" },
  { key: "red", label: "A red one", extends: "thing" },
  {
    key: "part",
    fields: [to("thing", { reverse: "parts" }), integer("size"), choice("state", "new", "worn")],
  },
];

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const quoted = (...values: string[]) =>
  fc.tuple(oneOf(...values), oneOf('"', "'")).map(([value, mark]) => mark + value + mark);

/** Joins the parts of a template, with a random gap at each space. */
const written = (between: TemplateStringsArray, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(oneOf(" ", "  ", "\n"), ...parts).map(([gap, ...texts]) => {
    return String.raw({ raw: between.map((text) => text.replaceAll(" ", gap)) }, ...texts);
  });

export const formulas = fc.letrec<Record<"test" | "number" | "text" | "state" | "parts", string>>((tie) => {
  const either = (...kinds: fc.Arbitrary<string>[]) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: "formula" }, ...kinds);
  const [test, number, words, state, parts] = [
    tie("test"),
    tie("number"),
    tie("text"),
    tie("state"),
    tie("parts"),
  ];
  const sign = oneOf("=", "!=");
  const [aState, aTag] = [quoted("new", "wip", "done"), quoted("red", "blue")];
  const aModel = quoted("thing", "secret", "red");
  return {
    test: either(
      fc.oneof(
        written`${oneOf("state", "stage", "text(state)", "$record.state")} ${sign} ${aState}`,
        written`contains(tags, ${aTag})`,
        written`${oneOf("_model", "text(_model)")} ${sign} ${aModel}`,
        written`${aModel} ${sign} _model`,
        written`_model in [${aModel}, ${aModel}]`,
        written`maker.kind ${sign} ${quoted("new", "big")}`,
        written`name ${sign} ${quoted("new", "red", "secret", "")}`,
      ),
      written`${state} ${sign} ${aState}`,
      written`${state} in [${aState}, null, ${aState}]`,
      written`(${test} ${oneOf("and", "or")} not ${test})`,
      written`${number} ${oneOf("<", ">=", "=")} ${number}`,
      written`any(${parts})`,
      written`contains(${words}, ${quoted("red", "The")})`,
      oneOf("state = maker.kind", 'starts_with(state, "w")', 'state < "new"'),
    ),
    number: either(
      oneOf("red", "2", "1.50", "count(maker.things)", "count(@secret)", "count(@thing[red > $record.red])"),
      written`(${number} ${oneOf("+", "-", "*")} -${number})`,
      written`if(${test}, ${number}, ${number})`,
      written`sum(${parts}, size)`,
    ),
    text: either(
      fc.oneof(oneOf("name", "maker.name", String.raw`"say \"red\" \\"`), quoted("red", "@part", "ż😀")),
      written`(${words} & ${fc.oneof(state, oneOf("tags", "_model", "maker"))})`,
      written`join(${parts}, state, ${aTag})`,
      written`if(${test}, ${words}, ${words})`,
    ),
    state: either(
      oneOf("state", "stage"),
      written`coalesce(${state}, ${aState})`,
      written`if(${test}, ${state}, ${aState})`,
    ),
    parts: fc.oneof(
      oneOf("parts", "@part[thing = $record]"),
      written`parts[state ${sign} ${quoted("new", "worn")}]`,
      written`parts[thing.state = ${aState} or thing._model = ${aModel}]`,
    ),
  };
});
