import type { Catalog } from "../models/catalog";
import type { Field, Model } from "../models/definitions";
import type { Context } from "../query/context";
import type { Author } from "../store/store";
import type { ChangeBatch } from "./change";

/** The writer's transaction and operation. Its queries see every record, whatever the writer's grants. */
export type SubscriberContext = Context & Author;

/**
 * Gets every change before it is committed, and may write or refuse. It must change nothing but the database, so that a
 * refusal, a dry run, a deadlock or a rolled-back savepoint takes its work back too.
 */
export interface Subscriber<Writer extends SubscriberContext = SubscriberContext> {
  receive(context: Writer, batch: ChangeBatch): Promise<void>;
  /**
   * It locks other records than those that changed. An import or a bulk edit of many batches then calls it only at its
   * end, with changes whose values are empty except for references.
   */
  locksRelated?: boolean;
  /** The fields whose last values it needs when a record of this root model is deleted. No others are read. */
  fieldsOnDelete?(catalog: Catalog, model: Model): Field[];
}
