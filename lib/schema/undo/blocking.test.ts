import { expect, it } from "vitest";
import { computed, text } from "../../../testing/grants";
import { admin, define, defineFields, queriesDuring, refused, useSite } from "../../../testing/site";
import { type Applied, undoChange } from "../apply";

useSite();

let edits = 0;

async function editSomethingElse(model: string, times: number) {
  for (let left = times; left > 0; left -= 1) {
    await defineFields(model, text("other", { label: `Other ${(edits += 1)}` }));
  }
}

/** The changes that the refusal names, and how many versions of the definitions were read to find them. */
async function blocked({ change }: Applied) {
  let changes: unknown;
  const queries = await queriesDuring(
    async () => ({ changes } = await refused(undoChange(admin, change!, {}))),
  );
  return { changes, tried: queries.filter((query) => query.includes('"document"')).length };
}

it("names the changes in the way without trying every version since", async () => {
  await define({ key: "boat", fields: [text("name"), text("other")] });
  const labelled = await defineFields("boat", text("name", { label: "Called" }));
  const added = await defineFields("boat", text("hull"));
  await editSomethingElse("boat", 20);
  const relabelled = await defineFields("boat", text("name", { label: "Known as" }));
  const used = await defineFields("boat", computed("loud", "upper(hull)"));
  await editSomethingElse("boat", 20);
  const again = await defineFields("boat", text("name", { label: "Christened" }));
  await editSomethingElse("boat", 20);

  const [byLabel, byUse] = [await blocked(labelled), await blocked(added)];
  expect(byLabel.changes).toEqual([relabelled.change, again.change]);
  expect(byUse.changes).toEqual([used.change]);
  for (const { tried } of [byLabel, byUse]) {
    expect(tried).toBeGreaterThan(2);
    expect(tried).toBeLessThan(15);
  }
});

it("names the change that brought an obstacle back, and not the one that first made it", async () => {
  await define({ key: "kite", fields: [text("other"), computed("shown", "other")] });
  const added = await defineFields("kite", text("tail"));
  await defineFields("kite", computed("shown", "tail"));
  await editSomethingElse("kite", 6);
  await defineFields("kite", computed("shown", "other"));
  const back = await defineFields("kite", computed("shown", "tail"));
  await editSomethingElse("kite", 2);
  expect((await blocked(added)).changes).toEqual([back.change]);
});
