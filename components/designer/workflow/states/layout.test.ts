import { expect, it } from "vitest";
import { planned } from "@/testing/blueprints";
import { arrowsOf, statesInOrder } from "./arrows";
import { layOutStates } from "./layout";

const options = ["void", "paid", "issued", "draft", "unused"].map((key) => ({ key }));
const [status] = planned({
  models: [{ key: "invoice", fields: [{ key: "status", type: "choice", options, default: "draft" }] }],
}).model("invoice").fields;
const arrows = [
  ["issue", "status = 'draft'", "issued"],
  ["pay", "status = 'issued'", "paid"],
  ["void", "status != 'unused'", "void"],
  ["reopen", "status in ['issued', 'void']", "draft"],
].flatMap(([key, when, to]) => arrowsOf({ key, when, steps: [{ set: { status: `'${to}'` } }] }, status));

it("draws one arrow for an action that starts in several states", () => {
  expect(arrows.filter(({ to }) => to === "void")).toMatchObject([{ from: ["paid", "issued", "draft"] }]);
});

it("starts at the default, whatever the options' order, and lets no two boxes overlap", () => {
  const ordered = statesInOrder(status, arrows);
  expect(ordered).toEqual(["draft", "issued", "paid", "void", "unused"]);
  const size = () => ({ width: 100, height: 30 });
  const laid = layOutStates(ordered.slice(0, 4), arrows, { state: size, arrow: size });
  expect(laid.states.toSorted((a, b) => a.y - b.y).map(({ state }) => state)).toEqual(ordered.slice(0, 4));
  expect(laid.arrows.map(({ lines }) => lines.length)).toEqual([2, 2, 4, 3]);
  const boxes = [...laid.states, ...laid.arrows];
  for (const [index, box] of boxes.entries()) {
    const overlapping = boxes
      .slice(index + 1)
      .filter(({ x, y }) => Math.abs(x - box.x) < 100 && Math.abs(y - box.y) < 30);
    expect(overlapping).toEqual([]);
  }
});
