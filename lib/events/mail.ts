import type { Db } from "../db/client";
import { isMailAddress } from "../mail-settings";
import { quotable } from "../problems";
import { settings } from "../settings";
import { addToOutbox, type DeliveryError, type NewDelivery } from "./outbox";

/** One message to one address, as the outbox holds it. */
export interface Mail {
  to: string;
  /** The recipient's name. */
  name?: string;
  subject: string;
  /** Plain text. */
  text: string;
  /** The language that it is written in. */
  language?: string;
}

export interface NewMail extends Mail, Pick<NewDelivery, "record" | "model" | "error"> {}

/** Without a server, mail waits in the outbox. */
export function isMailSetUp(): boolean {
  return settings().mail !== undefined;
}

function faultIn(address: string): DeliveryError | undefined {
  if (!address) return { code: "mail_no_address" };
  // A server would complete a bare host's name with its own domain.
  const isWhole = isMailAddress(address) && /@.*\./.test(address);
  return isWhole ? undefined : { code: "mail_bad_address", params: { address: quotable(address) } };
}

/** It is sent after `db`'s transaction commits. One with no usable address is stored as failed, and refuses nothing. */
export function queueMail(db: Db, mails: NewMail[]): Promise<void> {
  return addToOutbox(
    db,
    mails.map(({ record, model, error, ...mail }) => ({
      kind: "mail",
      endpoint: "",
      record,
      model,
      payload: JSON.stringify(mail),
      error: error ?? faultIn(mail.to),
    })),
  );
}
