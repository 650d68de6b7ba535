import { expect, it } from "vitest";
import { operator } from "@/lib/access/actor";
import { rightsOf } from "@/lib/access/rights";
import { layoutTypes, writeLayout } from "@/lib/models/layouts";
import { viewModel } from "@/lib/records/describe/model-view";
import { planned } from "@/testing/blueprints";
import { text, to } from "@/testing/grants";
import { english } from "@/testing/site";
import { suggestLayout } from "./suggest";

const dates = (...keys: string[]) => keys.map((key) => ({ key, type: "date" }));
const choice = (key: string) => ({ key, type: "choice", options: [{ key: "a" }] });

function suggestions(...fields: object[]): (string | undefined)[] {
  const catalog = planned({ format: 1, models: [{ key: "room" }, { key: "stay", fields }] });
  const model = viewModel(rightsOf({ catalog, actor: operator }), catalog.model("stay"), english);
  return layoutTypes
    .slice(1)
    .map((type) => suggestLayout(model, type))
    .map((layout) => layout && writeLayout(layout));
}

it("suggests the likeliest fields, wherever they stand", () => {
  expect(
    suggestions(
      ...[choice("currency"), choice("status"), to("user"), to("room")],
      ...dates("created_on", "check_out", "check_in"),
      ...["contract", "photo"].map((key) => ({ key, type: "file" })),
      ...[to("stay", { key: "follows" }), to("stay", { key: "part_of", tree: true })],
    ),
  ).toEqual([
    "board:status",
    "calendar:check_in,check_out",
    "timeline:check_in,check_out,room",
    "gallery:photo",
    "tree:part_of",
  ]);
});

it("makes no span of unrelated dates, and no layout that lacks a field", () => {
  const [board, calendar, , gallery, tree] = suggestions(text("name"), ...dates("born", "hired"));
  expect([board, calendar, gallery, tree]).toEqual([undefined, "calendar:born", undefined, undefined]);
});

it("ends a span at a deadline, and gives a timeline no rows of its own records", () => {
  const [, calendar, timeline] = suggestions(to("stay"), choice("stage"), ...dates("deadline", "kickoff"));
  expect([calendar, timeline]).toEqual(["calendar:kickoff,deadline", "timeline:kickoff,deadline,stage"]);
});
