import { describe, expect, it } from "vitest";
import { planned } from "@/testing/blueprints";
import type { StepBlueprint } from "../models/steps";
import { movesOf, stateFields, transitionsOf } from "./transitions";

const options = ["draft", "sent", "done"].map((key) => ({ key }));
const quote = planned({
  models: [
    {
      key: "quote",
      fields: [
        { key: "size", type: "choice", options },
        { key: "status", type: "choice", options, readOnly: true },
        { key: "code", type: "text", readOnly: true },
      ],
    },
  ],
}).model("quote");
const [status] = stateFields(quote);

const to = (formula: string, rest = {}): StepBlueprint => ({ set: { status: formula }, ...rest });
const moves = (when: string | undefined, ...steps: StepBlueprint[]) =>
  movesOf({ key: "go", when, steps }, status);
const arrows = (...args: Parameters<typeof moves>) =>
  moves(...args).transitions.map(({ from, to }) => `${from}>${to}`);

it("keeps states in read-only choice fields alone", () => {
  expect(stateFields(quote).map(({ key }) => key)).toEqual(["status"]);
});

it.each([
  [undefined, ["draft", "sent", "done", null]],
  ["status = 'sent'", ["sent"]],
  ["'sent' = $record.status", ["sent"]],
  ["status != 'done'", ["draft", "sent", null]],
  ["status in ['draft', 'sent'] and total > 5", ["draft", "sent"]],
  ["not status in ['draft', 'sent']", ["done", null]],
  ["status = 'draft' or status = null", ["draft", null]],
  ["status = 'draft' or urgent", ["draft", "sent", "done", null]],
  ["not (status = 'draft' or urgent)", ["sent", "done", null]],
  ["status != '' and order.status = 'sent' and size = 'sent'", ["draft", "sent", "done"]],
  ["any(lines[status = 'sent'])", ["draft", "sent", "done", null]],
  ["false", []],
])("finds where %s can hold", (when, from) => {
  expect(moves(when).from).toEqual(from);
});

describe("the steps", () => {
  const draft = "status = 'draft'";

  it("end in the last state that they set", () => {
    expect(arrows(draft, to("'sent'"), to("'done'"))).toEqual(["draft>done"]);
    expect(arrows(draft, to("'sent'"), to("'draft'"))).toEqual([]);
    expect(arrows(draft, to("null"))).toEqual(["draft>null"]);
  });

  it("each see the state that those before them left", () => {
    const [finish, send] = [to("'done'", { if: "status = 'sent'" }), to("'sent'", { if: draft })];
    expect(arrows(undefined, finish, send)).toEqual(["draft>sent", "sent>done"]);
    expect(arrows(undefined, send, finish)).toEqual(["draft>done", "sent>done"]);
  });

  it("branch on what the state does not tell", () => {
    expect(arrows(draft, to("if(total > 9, 'sent', 'done')"))).toEqual(["draft>sent", "draft>done"]);
    expect(arrows(draft, to("'sent'"), to("'done'", { if: "total < 9" }))).toEqual([
      "draft>sent",
      "draft>done",
    ]);
    expect(arrows(undefined, to("if(status = 'sent', 'done', status)"))).toEqual(["sent>done"]);
  });

  it("change no state through other records", () => {
    const create = { create: "quote", values: { status: "'sent'" } };
    expect(arrows(draft, to("'sent'", { in: "parent" }), create, { set: { size: "'sent'" } })).toEqual([]);
    expect(arrows(draft, to("'sent'", { in: "$record" }))).toEqual(["draft>sent"]);
  });

  it("lead nowhere in particular if an input tells the state", () => {
    expect(moves(draft, to("$input.next"))).toMatchObject({ transitions: [], isOpenEnded: true });
    expect(moves(draft, to("$input.next"), to("'done'")).isOpenEnded).toBe(false);
  });
});

it("tells which actions lead to a state", () => {
  const actions = [
    { key: "send", when: "status = 'draft'", steps: [to("'sent'")] },
    { key: "finish", when: "status != null", steps: [to("'done'")] },
  ];
  expect(transitionsOf(actions, status).filter(({ to }) => to === "done")).toEqual([
    { action: "finish", from: "draft", to: "done" },
    { action: "finish", from: "sent", to: "done" },
  ]);
});
