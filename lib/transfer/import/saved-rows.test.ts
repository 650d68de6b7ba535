import { expect, test } from "vitest";
import { useSite } from "../../../testing/site";
import { transaction } from "../../db/transaction";
import { SavedRows } from "./saved-rows";

useSite();

test("rows that have left memory are recalled, in their own transaction only", async () => {
  for (const first of [2, 10]) {
    await transaction(async (db) => {
      const saved = new SavedRows(db, 2);
      saved.set("a", first);
      saved.set("b", first + 1);
      await saved.recall(["a", "new"]);
      expect(["a", "b", "new"].map((id) => saved.get(id))).toEqual([first, undefined, undefined]);
      saved.set("new", first + 2);
      await saved.recall(["a", "b", "new"]);
      expect(["a", "b", "new"].map((id) => saved.get(id))).toEqual([first, first + 1, first + 2]);
    });
  }
});
