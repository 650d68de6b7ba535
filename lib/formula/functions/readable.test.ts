import { beforeAll, expect, it } from "vitest";
import { faults } from "../../../testing/archives";
import { computed, text, to } from "../../../testing/grants";
import { column, create, define, defineFields, list, read, useSite } from "../../../testing/site";

useSite({ FIELDHOUSE_TIME_ZONE: "Europe/Berlin" });

let id: string;
let crew: string;

beforeAll(async () => {
  await define(
    { key: "crew", fields: [text("name"), computed("states", 'join(jobs, state, ", ")')] },
    {
      key: "job",
      label: "Repair job",
      title: 'state & " " & at',
      fields: [
        { key: "state", type: "choice", options: [{ key: "wip", label: "Under way" }, { key: "on_hold" }] },
        { key: "tags", type: "multiChoice", options: [{ key: "a", label: "Urgent" }, { key: "b_2" }] },
        { key: "at", type: "datetime" },
        { key: "took", type: "duration" },
        { key: "price", type: "decimal", scale: 2, currency: "EUR" },
        to("crew", { reverse: "jobs" }),
        computed("stage", "state"),
      ],
    },
  );
  crew = (await create("crew", { name: "Night" })).id;
  const values = { state: "wip", tags: ["a", "b_2"], at: "2026-06-30T22:30:00Z", took: 5400, price: "1200" };
  id = (await create("job", { ...values, crew })).id;
});

it("titles a record with a choice's label, and the time on the site's clocks", async () => {
  expect((await list("job")).items[0].title).toBe("Under way 2026-07-01 00:30");
});

it.each([
  ['"" & tags', "Urgent, B 2"],
  ['"" & stage & "/" & if(took > 1, state, "on_hold")', "Under way/Under way"],
  ['_model & ""', "Repair job"],
  ['took & " " & (took + minutes(0.5)) & " " & -took', "1:30 1:30:30 -1:30"],
  ['(at + minutes(0.25)) & ""', "2026-07-01 00:30:15"],
  ['price & ""', "1200.00"],
  ['text(state) & " " & text(at) & " " & text(took)', "wip 2026-06-30T22:30:00.000Z 5400"],
])("writes %s as %s", async (formula, value) => {
  await defineFields("job", computed("result", formula));
  expect((await read("job", id)).result).toBe(value);
});

it("brings a stored total up to date when a label changes", async () => {
  expect(await column("crew", "states")).toEqual(["Under way"]);
  await defineFields("job", { key: "state", options: [{ key: "wip", label: "It's $1 'on'" }] });
  expect(await column("crew", "states")).toEqual(["It's $1 'on'"]);
  await create("job", { state: "on_hold", crew });
  expect(await column("crew", "states")).toEqual(["It's $1 'on', On hold"]);
  expect(await faults()).toEqual([]);
});
