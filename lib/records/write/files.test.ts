import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, it } from "vitest";
import { query } from "../../../testing/archives";
import { download, filesOnDisk, picture, upload, useDataFolder } from "../../../testing/files";
import { edits, reads, userWith } from "../../../testing/grants";
import {
  admin,
  column,
  create,
  define,
  defineFields,
  history,
  list,
  queriesDuring,
  read,
  refused,
  remove,
  restore,
  revert,
  update,
  useSite,
} from "../../../testing/site";
import { adoptNew } from "../../../testing/tables";
import { exported, importInto } from "../../../testing/transfer";
import { clearFiles } from "../../files/clear";
import { applyBlueprint, undoChange } from "../../schema/apply";
import { duplicateRecord } from "../operations/duplicate";
import { previewRecord } from "../forms/form-state";
import { emptyTrash, eraseRecord } from "../operations/trash";

useDataFolder();
useSite();

const name = { key: "name", type: "text" };
const file = (key: string, rest = {}) => ({ key, type: "file", ...rest });
const computed = (key: string, formula: string) => ({ key, type: "computed", formula });
const lossily = (key: string, ...fields: object[]) =>
  applyBlueprint(admin, { format: 1, models: [{ key, fields }] }, { allowLoss: true });

describe("a file field", () => {
  it("takes ids or what it gave out, and keeps their order", async () => {
    await defineFields("letter", file("scan"), file("pages", { multiple: true }));
    const [a, b] = [await upload("a.txt"), await upload("b.txt")];
    const { id, values } = await create("letter", { scan: a.id, pages: [b.id, a.id, b.id] });
    expect(values).toEqual({ scan: a, pages: [b, a] });
    expect((await update("letter", id, values)).version).toBe(1);
    expect((await update("letter", id, { scan: "", pages: [] })).values).toEqual({ scan: null, pages: null });
    for (const [scan, code] of [
      [5, "not_file"],
      [[null], "not_file"],
      ["../secret", "no_such_file"],
      [randomUUID(), "no_such_file"],
      [[a.id, b.id], "too_many_files"],
    ]) {
      expect(await refused(create("letter", { scan }))).toMatchObject({ status: 422, path: "scan", code });
    }
  });

  it("holds new files to its limits, and lets a record keep what it had", async () => {
    await defineFields(
      "claim",
      file("proofs", { accept: ["image/*", ".PDF"], maxBytes: 2000, multiple: true, required: true }),
    );
    const [photo, bill] = [
      await upload("a.png", await picture(8, 8).png().toBuffer()),
      await upload("bill.Pdf"),
    ];
    const { id } = await create("claim", { proofs: [photo.id] });
    const refusalOf = async (...sent: [string, string | Buffer]) =>
      (await refused(create("claim", { proofs: [(await upload(...sent)).id] }))).problems.map(
        ({ message }) => message,
      );
    expect(await refusalOf("fake.png", "<html>")).toEqual([
      "fake.png is not of a kind that Proofs takes: image/*, .pdf.",
    ]);
    expect(await refusalOf("b.pdf", Buffer.alloc(2001))).toEqual([
      "b.pdf is too large: Proofs takes files of up to 2 kB.",
    ]);
    expect(await refused(create("claim"))).toMatchObject({ code: "required" });

    await defineFields("claim", { key: "proofs", accept: "application/pdf" });
    expect((await update("claim", id, { proofs: [photo.id, bill.id] })).values.proofs).toEqual([photo, bill]);
    expect(await refused(defineFields("claim", { key: "proofs", accept: "pictures" }))).toMatchObject({
      code: "expected_file_types",
    });
  });

  it("is filtered, sorted and searched by name, and passes through formulas", async () => {
    const fields = [
      file("x", { unique: true }),
      file("spare"),
      computed("either", "coalesce(x, spare)"),
      computed("label", '"<" & x'),
    ];
    await define({ key: "paper", title: "x", list: { search: ["x"] }, fields });
    const [z, a] = [await upload("Żaba.txt"), await upload("apple.txt")];
    for (const values of [{ x: z.id }, { spare: z.id }, { x: a.id }]) await create("paper", values);
    expect(await column("paper", "x", { sort: "x" })).toEqual([a, z, null]);
    expect(await column("paper", "either", { sort: "-x" })).toEqual([z, a, z]);
    expect(await column("paper", "label", { filter: "x != null", sort: "x" })).toEqual([
      "<apple.txt",
      "<Żaba.txt",
    ]);
    expect(await column("paper", "spare", { filter: "x = null" })).toEqual([z]);
    expect(await column("paper", "x", { filter: 'contains(text(x), "app")' })).toEqual([a]);
    expect((await list("paper", { search: "zaba" })).items.map(({ title }) => title)).toEqual(["Żaba.txt"]);
    const { next } = await list("paper", { sort: "x", limit: 1 });
    expect(await column("paper", "x", { sort: "x", cursor: next ?? "" })).toEqual([z, null]);
    expect(await refused(list("paper", { filter: "x > 1" }))).toMatchObject({ status: 400 });
    expect(await refused(create("paper", { x: a.id }))).toMatchObject({ code: "duplicate" });
    expect(await refused(defineFields("paper", { key: "either", writes: { x: "$value" } }))).toMatchObject({
      code: "setting_inapplicable",
    });
  });

  it("converts to its names and back by an undo, and no text converts to a file", async () => {
    await defineFields("folder", file("x"), { key: "text", type: "text" });
    const [a, b] = [await upload("a.txt"), await upload("b.txt")];
    const { id } = await create("folder", { x: a.id, text: a.id });
    await defineFields("folder", { key: "x", multiple: true });
    expect((await read("folder", id)).x).toEqual([a]);
    await update("folder", id, { x: [b.id, a.id] });

    expect(await refused(defineFields("folder", { key: "x", multiple: false }))).toMatchObject({
      code: "records_do_not_fit",
    });
    const narrowed = await lossily("folder", { key: "x", multiple: false });
    expect((await read("folder", id)).x).toEqual(b);
    await undoChange(admin, String(narrowed.change));
    const retyped = await defineFields("folder", { key: "x", type: "text" });
    expect((await read("folder", id)).x).toBe("b.txt, a.txt");
    await clearFiles();
    await undoChange(admin, String(retyped.change));
    expect((await read("folder", id)).x).toEqual([b, a]);

    await lossily("folder", { key: "text", type: "file" });
    expect((await read("folder", id)).text).toBeNull();
  });

  it("is exported as its names, and passed over by an import", async () => {
    await defineFields("parcel", name, file("label"), file("papers", { multiple: true }));
    const [a, b] = [await upload("a.txt"), await upload("b.txt")];
    await create("parcel", { name: "Box", label: a.id, papers: [a.id, b.id] });
    const csv = await exported("parcel");
    expect(String(csv)).toContain('Box,a.txt,"a.txt, b.txt"');
    await importInto("parcel", csv);
    expect(await column("parcel", "label", { sort: "label" })).toEqual([a, null]);
  });

  it("keeps the files that it was frozen from a formula with", async () => {
    await define(
      { key: "source", fields: [file("x")] },
      {
        key: "frozen",
        fields: [
          { key: "source", type: "reference", to: "source", onDelete: "clear" },
          computed("x", "source.x"),
        ],
      },
    );
    const a = await upload("a.txt");
    const source = await create("source", { x: a.id });
    const { id } = await create("frozen", { source: source.id });
    await defineFields("frozen", { key: "x", type: "file" });
    await remove("source", source.id);
    await emptyTrash(admin);
    expect([(await read("frozen", id)).x, await download(a)]).toEqual([a, "a.txt"]);
  });
});

describe("Owned uploads", () => {
  let shipped: Awaited<ReturnType<typeof upload>>;
  beforeAll(async () => {
    shipped = await upload("default.png", await picture().png().toBuffer());
    await defineFields("article", name);
    await create("article", { name: "Older than its field" });
    await define(
      { key: "article", fields: [file("cover", { accept: "image/*", default: shipped.id })] },
      { key: "post", fields: [name, file("image")] },
      {
        key: "attachment",
        fields: [
          file("file"),
          { key: "owner", type: "reference", to: ["article", "post"], onDelete: "cascade" },
        ],
      },
    );
  });

  it("go to the trash with their owner, and their bytes go when it is emptied", async () => {
    const owners = [await create("article"), await create("post")];
    const files = [await upload("a.txt"), await upload("p.txt")];
    for (const [index, owner] of owners.entries()) {
      await create("attachment", { owner: owner.id, file: files[index].id });
    }
    await remove("article", owners[0].id);
    expect(await column("attachment", "file")).toEqual([files[1]]);
    await restore("article", owners[0].id);
    expect(await download(files[0])).toBe("a.txt");

    await remove("article", owners[0].id);
    await clearFiles();
    expect(await filesOnDisk()).toContain(files[0].id);
    await emptyTrash(admin);
    expect(await filesOnDisk()).not.toContain(files[0].id);
    expect([await download(files[0]), await download(files[1])]).toEqual([404, "p.txt"]);
  });

  it("show a default image until one is uploaded, which is never deleted", async () => {
    const own = await upload("own.png", await picture().png().toBuffer());
    const { id } = await create("article");
    expect(await column("article", "cover")).toEqual([shipped, shipped]);
    expect((await update("article", id, { cover: own.id })).values.cover).toEqual(own);
    const reader = await userWith([edits("article")]);
    expect((await reader.create("article")).values.cover).toEqual(shipped);
    expect(await download(shipped, reader.actor)).toContain("PNG");
    expect(await download(shipped, (await userWith([reads("post")])).actor)).toBe(404);

    for (const article of (await list("article")).items) await remove("article", article.id);
    await query("UPDATE fieldhouse.file SET created_at = '2020-01-01' WHERE id = $1", shipped.id);
    await emptyTrash(admin);
    expect((await filesOnDisk()).filter((one) => [own.id, shipped.id].includes(one))).toEqual([shipped.id]);
    expect(await refused(defineFields("post", { key: "image", default: randomUUID() }))).toMatchObject({
      path: "models.post.fields.image.default",
      code: "no_such_file",
    });
  });

  it("follow their record into history, a revert and a copy", async () => {
    const [first, second] = [await upload("first.txt"), await upload("second.txt")];
    const { id } = await create("post", { image: first.id });
    await update("post", id, { image: second.id });
    await clearFiles();
    expect((await history("post", id))[0].changes).toEqual({ image: { old: first, new: second } });
    expect((await revert("post", id, 1)).values.image).toEqual(first);
    expect((await duplicateRecord(admin, "post", id)).values.image).toEqual(first);
    await remove("post", id);
    await eraseRecord(admin, "post", id);
    expect([await download(first), await download(second)]).toEqual(["first.txt", 404]);
  });
});

it("Light lists: a page with pictures takes no more queries, and only the start of a long text", async () => {
  await defineFields(
    "recipe",
    file("photo"),
    { key: "time", type: "duration" },
    { key: "description", type: "longText" },
  );
  const photo = await upload("soup.png", await picture().png().toBuffer());
  for (let count = 0; count < 3; count += 1) {
    await create("recipe", { photo: photo.id, time: 600, description: "x".repeat(5000) });
  }
  const [{ values }] = (await list("recipe", { excerpt: 100 })).items;
  expect(values).toEqual({ photo, time: 600, description: expect.stringMatching(/^x{100}…?$/) });
  const counted = async (fields?: string[]) => (await queriesDuring(() => list("recipe", { fields }))).length;
  expect(await counted()).toBe(await counted(["time"]));
});

describe.each(["own", "adopted"])("permissions in an %s model", (model) => {
  const north = { where: 'branch = "north"' };
  beforeAll(async () => {
    if (model === "own") await defineFields(model, { key: "branch", type: "text" });
    else await adoptNew("legacy", "CREATE TABLE adopted (id serial PRIMARY KEY, branch text)");
    await defineFields(model, file("scan"), file("secret"));
  });

  it("give a file only to those who are shown it, now or in the past", async () => {
    const { actor } = await userWith([reads(model, { ...north, hide: ["secret"] })]);
    const [early, old, scan, secret] = await Promise.all(
      ["early", "old", "scan", "secret"].map((one) => upload(one)),
    );
    const seen = () => Promise.all([early, old, scan, secret].map((one) => download(one, actor)));
    const { id } = await create(model, { branch: "south", scan: early.id, secret: secret.id });
    expect(await seen()).toEqual([404, 404, 404, 404]);
    await update(model, id, { branch: "north", scan: old.id });
    await update(model, id, { scan: scan.id });
    expect(await seen()).toEqual([404, "old", "scan", 404]);
    await update(model, id, { branch: "south" });
    expect(await seen()).toEqual([404, 404, 404, 404]);
  });

  it("leave an upload to its uploader until it is attached, and to its record from then on", async () => {
    const [uma, other] = [await userWith([edits(model, north)]), await userWith([edits(model, north)])];
    const mine = await upload("mine", "mine", uma.actor);
    const seen = () => Promise.all([uma.actor, other.actor, admin].map((actor) => download(mine, actor)));
    const values = { branch: "north", scan: mine.id };
    expect(await seen()).toEqual(["mine", 404, 404]);
    expect(await refused(other.create(model, values))).toMatchObject({ status: 422, code: "no_such_file" });
    const { id } = await uma.create(model, values);
    expect(await seen()).toEqual(["mine", "mine", "mine"]);
    expect((await previewRecord(other.actor, model, { values })).values.scan).toEqual(mine);

    await update(model, id, { branch: "south" });
    expect(await seen()).toEqual([404, 404, "mine"]);
    expect(await refused(other.create(model, values))).toMatchObject({ code: "no_such_file" });
    expect(await refused(previewRecord(other.actor, model, { values }))).toMatchObject({
      code: "no_such_file",
    });
  });

  it.runIf(model === "own")("give a file in the trash only to those who could restore it", async () => {
    const users = [
      await userWith([edits(model, north)]),
      await userWith([reads(model)]),
      await userWith([edits(model, { hide: ["scan"] })]),
      await userWith([edits(model, { where: 'branch = "south"' })]),
    ];
    const scan = await upload("scan");
    await remove(model, (await create(model, { branch: "north", scan: scan.id })).id);
    expect(await Promise.all(users.map(({ actor }) => download(scan, actor)))).toEqual([
      "scan",
      404,
      404,
      404,
    ]);
  });
});
