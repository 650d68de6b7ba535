import { expect, it } from "vitest";
import { archivePath, onNewSite, restoreFrom } from "../../../testing/archives";
import { admin, create, define, refused, remove } from "../../../testing/site";
import { backup } from "../../transfer/backup";
import { applyBlueprint } from "../apply";
import { exportBlueprint } from ".";

const depot = { key: "depot", title: "name", fields: [{ key: "name", type: "text" }] };

const mentioning = (id: string) => ({
  models: [
    {
      key: "parcel",
      fields: [
        {
          key: "depot",
          type: "reference",
          to: "depot",
          default: id,
          choices: `_id != "${id}" or name != null`,
        },
        { key: "is_home", type: "computed", formula: `text(depot._id) = "${id}"` },
      ],
      views: [{ key: "home", filter: `depot in ["${id}"]` }],
    },
  ],
  roles: [{ key: "driver", grants: [{ model: "parcel", actions: ["read"], where: `depot = "${id}"` }] }],
});

it("refuses an id on a copy that has given it to another record, and takes one from before the copy", async () => {
  const archive = await archivePath();
  const { older, newer, id } = await onNewSite(async () => {
    await define(depot);
    const north = await create("depot", { name: "North" });
    await backup(admin, archive);
    await applyBlueprint(admin, mentioning(north.id));
    const older = await exportBlueprint(admin);
    const { id } = await create("depot", { name: "South" });
    await applyBlueprint(admin, mentioning(id));
    return { older, newer: await exportBlueprint(admin), id };
  });
  expect(newer.records).toEqual([{ model: "depot", id, title: "South", createdAt: expect.any(String) }]);

  await onNewSite(async () => {
    await restoreFrom(archive);
    expect((await create("depot", { name: "West" })).id).toBe(id);
    const { problems } = await refused(applyBlueprint(admin, newer, { dryRun: true }));
    expect(problems.map(({ path }) => path).sort()).toEqual([
      "models.parcel.fields.depot.choices",
      "models.parcel.fields.depot.default",
      "models.parcel.fields.is_home.formula",
      "models.parcel.views.home.filter",
      "roles.driver.grants.0.where",
    ]);
    expect(problems[0].message).toContain("“South”");
    expect((await applyBlueprint(admin, older)).change).not.toBeNull();
  });
  await onNewSite(async () => {
    expect((await refused(applyBlueprint(admin, older))).code).toBe("record_of_another_site");
  });
});

it("takes its own blueprint back after the record is gone, and lists nothing where there is no id", () =>
  onNewSite(async () => {
    await define(depot);
    expect(await exportBlueprint(admin)).not.toHaveProperty("records");
    const { id } = await create("depot", { name: "North" });
    await define({ key: "depot", views: [{ key: "one", filter: `_id = "${id}"` }] });
    const before = await exportBlueprint(admin);
    await remove("depot", id);
    for (const blueprint of [before, await exportBlueprint(admin)]) {
      expect((await applyBlueprint(admin, blueprint)).steps).toEqual([]);
    }
  }));
