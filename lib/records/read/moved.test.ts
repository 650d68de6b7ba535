import { beforeAll, expect, test } from "vitest";
import { add, reads, text, userWith } from "../../../testing/grants";
import { admin, change, define, remove, useSite } from "../../../testing/site";
import { findMoved } from "./moved";

useSite();
beforeAll(() =>
  define(
    { key: "vehicle", fields: [text("name")] },
    ...["car", "truck", "bus"].map((key) => ({ key, extends: "vehicle" })),
  ),
);

async function carThatBecameTruck(name: string) {
  const id = await add("car", { name });
  await change("car", { id, model: "truck" });
  return id;
}

test("finds a record only under a type that it has had, and no longer has", async () => {
  const id = await carThatBecameTruck("Pickup");
  expect(await findMoved(admin, "car", id)).toEqual({ id, model: "truck", title: "Pickup" });
  for (const model of ["truck", "vehicle", "bus", "unheard"]) {
    expect(await findMoved(admin, model, id), model).toBeUndefined();
  }
  expect(await findMoved(admin, "car", "no id")).toBeUndefined();
  await remove("truck", id);
  expect(await findMoved(admin, "car", id)).toBeUndefined();
});

test("tells only those who may read the record as it is now", async () => {
  const id = await carThatBecameTruck("Van");
  const modelFor = async (grant: object) =>
    (await findMoved((await userWith([grant])).actor, "car", id))?.model;
  expect(await modelFor(reads("truck"))).toBe("truck");
  expect(await modelFor(reads("vehicle"))).toBe("truck");
  expect(await modelFor(reads("car"))).toBeUndefined();
  expect(await modelFor(reads("vehicle", { where: 'name != "Van"' }))).toBeUndefined();
});
