import { humanize } from "../i18n/text";
import type { Field, Model } from "./definitions";
import { idParts, type Target } from "./tables";

/** The records that tie the two sides of a many-to-many together. */
export interface Link {
  model: Model;
  /** The link's reference to the side that it is seen from, and to the other. */
  near: Field;
  far: Field;
  symmetrical: boolean;
}

export type TreeSide = "ancestors" | "descendants";

/** A way from one record to many. */
export interface Relation {
  /** The key of the field or of its reverse. An unnamed reverse gets a key that formulas cannot use. */
  key: string;
  /** The `reference` or `references` field that it comes from. */
  field: Field;
  isReverse: boolean;
  target: Model;
  /** Absent when the targets point here themselves, by `field`. */
  link?: Link;
  /** Set where `field` is followed again and again, up or down. */
  side?: TreeSide;
}

/** The ways across a link. A symmetrical one is stored once, and read from both ends. */
export function crossings({ near, far, symmetrical }: Link): [near: Field, far: Field][] {
  return symmetrical
    ? [
        [near, far],
        [far, near],
      ]
    : [[near, far]];
}

/**
 * The model of a many-to-many that names none. Links are then ordinary records, and so get old versions,
 * cascades and the upkeep of totals from the code that gives every record those.
 */
export function implicitLink(owner: Model, field: Field): Model {
  const end = (slot: 1 | 2, key: string, to: Field["settings"]["to"], target?: Target): Field => ({
    id: -(2 * field.slot + slot),
    slot,
    key,
    type: "reference",
    label: field.label ?? humanize(field.key),
    target,
    settings: { to, onDelete: "cascade" },
    formulas: {},
  });
  const fields = [
    end(1, "from", owner.id, owner.table && { key: idParts(owner) }),
    end(2, "to", field.settings.to, field.target),
  ];
  return {
    id: field.slot,
    key: `${owner.key}.${field.key}`,
    label: field.label ?? humanize(field.key),
    isLink: true,
    formulas: {},
    fields,
  };
}
