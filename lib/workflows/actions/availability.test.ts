import { expect, it } from "vitest";
import { add, outcome, reads, text, userWith } from "../../../testing/grants";
import { column, define, titles, useSite } from "../../../testing/site";
import { countAvailable } from "./availability";
import { runInBulk } from "./bulk";

useSite();

it("counts, and runs on, only the records that are readable, granted and ready", async () => {
  await define({
    key: "claim",
    fields: [text("name"), text("state", { default: "open" })],
    actions: [{ key: "shut", when: "state = 'open'", steps: [{ set: { state: "'shut'" } }] }],
  });
  const ids: string[] = [];
  for (const name of ["mine", "theirs", "unseen"]) ids.push(await add("claim", { name }));
  ids.push(await add("claim", { name: "mine", state: "old" }));
  const seen = reads("claim", { where: "name != 'unseen'" });
  const { actor } = await userWith([seen, reads("claim", { where: "name = 'mine'", run: ["shut"] })]);

  for (const selection of [{ ids }, { filter: "true" }]) {
    const { unavailable, ...counts } = await countAvailable(actor, "claim", "shut", selection);
    expect([counts, titles(unavailable)]).toEqual([{ count: 3, available: 1 }, ["theirs", "mine"]]);
  }
  expect(await outcome(countAvailable(actor, "claim", "shut", {}))).toBe("400 filter: bulk_targets");
  expect(await outcome(countAvailable((await userWith([seen])).actor, "claim", "shut", { ids }))).toMatch(
    /^403/,
  );

  const request = { action: "run", key: "shut", ids, skipUnavailable: true } as const;
  expect(await outcome(runInBulk(actor, "claim", { ...request, maxCount: 0 }))).toMatch(/^409 maxCount/);
  expect((await runInBulk(actor, "claim", request)).count).toBe(1);
  expect(await column("claim", "state", { sort: "_id" })).toEqual(["shut", "open", "open", "old"]);
});
