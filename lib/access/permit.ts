import type { Field, Model } from "../models/definitions";
import type { Relation } from "../models/relations";
import type { Action, Grant } from "../models/roles";
import { visibleRelations } from "./names";
import type { Rights, WriteAction } from "./rights";
import { type Cover, isWithin } from "./scope";

/** What an actor may do with one record, given the grants that cover it. */
export class Permit {
  constructor(
    private readonly rights: Rights,
    /** The record's own subtype. */
    readonly model: Model,
    readonly cover: Cover,
    /** It is the actor's own record of `user`. */
    private readonly isOwn = false,
    /** The grants in `cover` that are assumed to cover the record, and have not been checked. */
    private readonly supposed: Grant[] = [],
  ) {}

  /** For a record that is not stored yet, and that any grant could come to cover. */
  static provisional(rights: Rights, model: Model): Permit {
    return new Permit(rights, model, new Set(rights.grantsOn(model)));
  }

  /** For the record while it becomes another subtype. */
  as(model: Model): Permit {
    const gained = this.rights
      .grantsOn(model)
      .filter((grant) => !this.rights.grantsOn(this.model).includes(grant));
    return new Permit(this.rights, model, new Set([...this.cover, ...gained]), this.isOwn, gained);
  }

  /** Without the grants of its new subtype that turned out not to cover it. */
  confirmedBy({ cover }: Permit): Permit {
    const held = [...this.cover].filter((grant) => cover.has(grant) || !this.supposed.includes(grant));
    return new Permit(this.rights, this.model, new Set(held), this.isOwn);
  }

  may(action: Action): boolean {
    return this.rights.may(action, this.model) && isWithin(this.rights.rows(action, this.model), this.cover);
  }

  shows(field: Field): boolean {
    return isWithin(this.rights.showing(this.model, field), this.cover);
  }

  knows({ key }: Relation): boolean {
    return visibleRelations(this.rights, this.model).some((relation) => relation.key === key);
  }

  maySet(action: WriteAction, field: Field): boolean {
    return isWithin(this.rights.writing(action, this.model, field, this.isOwn), this.cover);
  }
}
