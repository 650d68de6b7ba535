import { expect, it } from "vitest";
import { archivePath, onNewSite, restoreFrom } from "../../../testing/archives";
import { add } from "../../../testing/grants";
import { admin } from "../../../testing/site";
import { backup } from "../../transfer/backup";
import { defineRepairs, inboxOf, newMechanic } from "../inbox/repairs.fixtures";
import { addComment, listComments } from ".";

it("keeps comments, followers and messages in a backup", async () => {
  const file = await archivePath();
  const { seen, before } = await onNewSite(async () => {
    await defineRepairs();
    const { id, actor } = await newMechanic();
    const repair = { model: "repair", id: await add("repair", { name: "Digger", mechanic: id }) };
    await addComment(admin, repair, { text: "Look\tat\nthis 🚜", mentions: [id] });
    await backup(admin, file);
    const seen = async () => ({ comments: await listComments(actor, repair), inbox: await inboxOf(actor) });
    return { seen, before: await seen() };
  });
  expect(before).toMatchObject({ comments: { following: true }, inbox: { unread: 2 } });
  expect(await onNewSite(() => restoreFrom(file).then(seen))).toEqual(before);
});
