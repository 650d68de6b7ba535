import { beforeAll, expect, it } from "vitest";
import { add, text, to } from "../../../testing/grants";
import { actionOf, choice, run } from "../../../testing/quotes";
import { define, read, remove, useSite } from "../../../testing/site";

useSite();
beforeAll(() =>
  define(
    { key: "person", fields: [text("name")] },
    { key: "team", fields: [text("name")] },
    {
      key: "job",
      fields: [
        text("note"),
        to("person"),
        { key: "holder", type: "reference", to: ["person", "team"] },
        { key: "helpers", type: "references", to: "person" },
        choice("colours", ["red", "green", "blue"], { type: "multiChoice" }),
        { key: "seen", type: "boolean" },
      ],
    },
  ),
);

it("sets fixed records by their ids, and is refused once one is gone", async () => {
  const [bob, eve] = [await add("person", { name: "Bob" }), await add("person", { name: "Eve" })];
  const set = { person: `"${bob}"`, holder: `"${eve}"`, helpers: `@person[_id in ["${bob}", "${eve}"]]` };
  const { record } = await run("job", await add("job", {}), await actionOf("job", [{ set }]));
  expect(record?.values).toMatchObject({ person: { title: "Bob" }, holder: { title: "Eve" } });
  expect(JSON.stringify(record?.values.helpers)).toMatch(/Bob.*Eve/);

  const gone = await add("person", { name: "Gone" });
  const key = await actionOf("job", [{ set: { person: `"${gone}"` } }]);
  await remove("person", gone);
  await expect(run("job", await add("job", {}), key)).rejects.toMatchObject({ status: 422 });
  await expect(actionOf("job", [{ set: { person: '"Bob"' } }])).rejects.toMatchObject({
    problems: [{ code: "formula_wrong_result" }],
  });
});

it("sets a multi-choice to a list, whose keys must exist and follow renames", async () => {
  const key = await actionOf("job", [{ set: { colours: 'list("red", if(seen, "green"), "blue")' } }]);
  await define({ key: "job", fields: [{ key: "colours", options: [{ key: "navy", renamedFrom: "blue" }] }] });
  const id = await add("job", {});
  await run("job", id, key);
  expect((await read("job", id)).colours).toEqual(["red", "navy"]);
  await expect(actionOf("job", [{ set: { colours: 'list("pink")' } }])).rejects.toMatchObject({
    status: 422,
  });
});

it.each([
  [null, "null", false],
  ["a", '"a"', false],
  [null, '"a"', true],
  ["a", "null", true],
])("sees whether %s has changed when it is set to %s", async (note, value, hasChanged) => {
  const id = await add("job", { note });
  await run(
    "job",
    id,
    await actionOf("job", [{ set: { note: value } }, { set: { seen: "note != $old.note" } }]),
  );
  expect((await read("job", id)).seen).toBe(hasChanged);
});
