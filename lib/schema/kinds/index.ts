import { type DefinedFormula, formulasOfField, formulasOfLock, formulasOfTitle } from "../../formula/defined";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import { ownFields } from "../../models/definitions";
import { pathOf } from "../blueprint";
import { actionKind } from "./actions";
import { automationKind } from "./automations";
import { documentKind } from "./documents";
import type { Definition, Kind, Owner, Place } from "./kind";
import { roleKind } from "./roles";
import { ruleKind } from "./rules";
import { viewKind } from "./views";

/** The kinds of definition that are keyed lists on a model, and on the site. */
export const modelKinds = [ruleKind, viewKind, actionKind, automationKind, documentKind];
export const siteKinds = [roleKind];

type Registered = (typeof modelKinds | typeof siteKinds)[number];

export type KindName = Registered["name"];
export type StepSubject = Registered["stepSubject"];
export type AnyKind = Kind<Definition, Owner, KindName, StepSubject>;

export function allKinds(): AnyKind[] {
  return [...modelKinds, ...siteKinds];
}

export interface DefinitionList {
  kind: AnyKind;
  items: Definition[];
  path: string;
}

export function itemsOf(owner: Owner | undefined, { list }: AnyKind): Definition[] {
  return (owner && Reflect.get(owner, list)) ?? [];
}

/** One list for each kind that the owner can hold, including the empty ones. */
export function listsOf(owner: Owner): DefinitionList[] {
  const [kinds, prefix]: [AnyKind[], string] =
    "key" in owner ? [modelKinds, `${pathOf(owner)}.`] : [siteKinds, ""];
  return kinds.map((kind) => ({ kind, items: itemsOf(owner, kind), path: prefix + kind.list }));
}

export function definitionsOf(owner: Owner): { kind: AnyKind; item: Definition; place: Place<Owner> }[] {
  return listsOf(owner).flatMap(({ kind, items, path }) =>
    items.map((item) => ({ kind, item, place: { owner, path: `${path}.${item.key}` } })),
  );
}

/** Every formula in the definitions. */
export function formulasIn(catalog: Catalog): DefinedFormula[] {
  const formulas = Formulas.of(catalog);
  const inLists = (owner: Owner): DefinedFormula[] =>
    definitionsOf(owner).flatMap(({ kind, item, place }) => kind.formulas(formulas, item, place));
  return [
    ...catalog.models.flatMap((model) => [
      ...formulasOfTitle(formulas, model),
      ...formulasOfLock(formulas, model),
      ...inLists(model),
      ...ownFields(model).flatMap((field) => formulasOfField(formulas, model, field)),
    ]),
    ...inLists(catalog.definitions),
  ];
}
