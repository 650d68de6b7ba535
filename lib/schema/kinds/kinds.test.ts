import { afterAll, beforeAll, expect, it } from "vitest";
import { planned } from "../../../testing/blueprints";
import { checkFormula } from "../../formula/check";
import { heldBy } from "../../formula/defined";
import { writeFormula } from "../../formula/saved";
import type { Text } from "../../i18n/text";
import { Catalog } from "../../models/catalog";
import type { Model, SavedFormula } from "../../models/definitions";
import { toBlueprint } from "../export";
import { mergeFormula } from "../merge/formula";
import { expects, readProperties } from "../merge/properties";
import { planChange } from "../plan";
import { revertDefinitions } from "../undo/three-way-merge";
import { modelKinds } from ".";
import type { Definition, Kind } from "./kind";

interface Badge extends Definition {
  hint?: Text;
  when?: SavedFormula;
}

/** A kind that the planner has never heard of, written by the recipe in docs/architecture.md. */
const badgeKind: Kind<Badge, Model, "badge", "badge"> = {
  name: "badge",
  list: "badges",
  stepSubject: "badge",
  texts: ["hint"],
  create: (draft, key) => ({ id: draft.nextId(), key }),
  update(draft, badge, properties, { path }) {
    const given = readProperties(
      properties,
      { hint: expects.text, when: expects.string },
      path,
      draft.problems,
    );
    draft.mergeTexts(badge, given, ["hint"]);
    mergeFormula(draft, badge, "when", given.when);
  },
  export: (catalog, { key, hint, when }) => ({ key, hint, when: when && writeFormula(when, catalog) }),
  formulas: (formulas, badge, { owner, path }) =>
    heldBy(badge, "when", {
      role: "badge",
      model: owner,
      path: `${path}.when`,
      check: () =>
        checkFormula(writeFormula(badge.when!, formulas.catalog), formulas, {
          subject: owner,
          allowsUser: false,
        }),
    }),
  replaceFields(badge, replacer) {
    if (badge.when) badge.when = replacer.formula(badge.when);
  },
};

const plan = (catalog: Catalog, order: object) =>
  planChange(catalog, { models: [{ key: "order", ...order }] }, "en");
const badgesIn = (catalog: Catalog) => (toBlueprint(catalog).models[0] as any).badges;

const big = { key: "big", hint: "Big", when: "total > 100" };
let site: Catalog;

beforeAll(() => {
  (modelKinds as unknown[]).push(badgeKind);
  site = planned({ models: [{ key: "order", fields: [{ key: "total", type: "integer" }], badges: [big] }] });
});
afterAll(() => void modelKinds.pop());

it("merges a new kind by key, and gives it steps in the plan", () => {
  const { steps, after } = plan(site, {
    badges: [{ key: "large", renamedFrom: "big", hint: "Large" }, { key: "new" }],
  });
  expect(steps).toEqual([
    { action: "renameBadge", model: "order", badge: "large", from: "big" },
    { action: "changeBadge", model: "order", badge: "large", properties: ["hint"] },
    { action: "addBadge", model: "order", badge: "new" },
  ]);
  expect(badgesIn(after)).toEqual([{ ...big, key: "large", hint: "Large" }, { key: "new" }]);
});

it("checks its formulas, follows renames in them, and keeps what they name", () => {
  expect(plan(site, { badges: [{ key: "big", when: "totl > 1" }] }).problems).toMatchObject([
    { path: "models.order.badges.big.when" },
  ]);
  const renamed = plan(site, { fields: [{ key: "amount", renamedFrom: "total" }] });
  expect(badgesIn(renamed.after)).toEqual([{ ...big, when: "amount > 100" }]);
  expect(plan(site, { fields: [{ key: "total", remove: true }] }).problems).toMatchObject([
    { code: "in_use", params: { kind: "badge" } },
  ]);
});

it("undoes a change to it, and keeps a later translation", () => {
  const changed = plan(site, { badges: [{ key: "big", hint: "Huge", when: "total > 500" }] }).after;
  const now = plan(changed, { badges: [{ key: "big", hint: { pl: "Duże" } }] }).after;
  const { reverted, clashes } = revertDefinitions(
    [site.definitions, changed.definitions, now.definitions],
    "en",
  );
  expect(clashes).toEqual([]);
  expect(badgesIn(new Catalog({ ...now.definitions, ...reverted }, 9, "UTC"))).toEqual([
    { ...big, hint: { en: "Big", pl: "Duże" } },
  ]);
});
