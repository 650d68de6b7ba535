import { batchesOf } from "../batches";
import type { Db } from "../db/client";
import { limits } from "../limits";
import { isMailAddress } from "../mail-settings";
import { quotable, type Refusal } from "../problems";
import { settings } from "../settings";
import { addToOutbox, type DeliveryError, isOutboxPaused, type NewDelivery } from "./outbox";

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
  /** Documents that have been filled in, to be attached as PDF. */
  documents?: object[];
  /** The id of a one-time link in its text, which is then encrypted. */
  link?: string;
  /** Why it can never be sent. */
  error?: DeliveryError;
}

export type NewMail = Mail & Pick<NewDelivery, "record" | "model">;

/** Without a server, mail waits in the outbox. */
export function isMailSetUp(): boolean {
  return settings().mail !== undefined;
}

/** It is not while a restored site is paused. */
export async function isMailSentNow(db: Db): Promise<boolean> {
  return isMailSetUp() && !(await isOutboxPaused(db));
}

export function addressFault(address: string): DeliveryError | undefined {
  if (!address) return { code: "mail_no_address" };
  // A server would complete a bare host's name with its own domain.
  const isWhole = isMailAddress(address) && /@.*\./.test(address);
  return isWhole ? undefined : { code: "mail_bad_address", params: { address: quotable(oneLine(address)) } };
}

/** For a refusal whose parameters are plain, such as that of a limit. */
export function errorOf({ problems: [first] }: Refusal): DeliveryError {
  return { code: first?.code ?? "internal", params: first?.params as DeliveryError["params"] };
}

/** For a header, which a newline would end. */
function oneLine(text: string): string {
  const line = text.replace(/\p{Bidi_Control}/gu, "").replace(/[\s\p{Cc}]+/gu, " ");
  return line.trim().slice(0, limits.mailSubject).toWellFormed();
}

function deliveryOf({ record, model, ...given }: NewMail): NewDelivery {
  const [subject, error] = [oneLine(given.subject), given.error ?? addressFault(given.to)];
  const mail: Mail = error
    ? { to: "", subject, text: "", error }
    : { ...given, subject, name: given.name && oneLine(given.name) };
  const recipient = oneLine(given.to);
  return {
    kind: "mail",
    endpoint: "",
    record,
    model,
    recipient,
    subject,
    error,
    payload: JSON.stringify(mail),
  };
}

/** It is sent after `db`'s transaction commits. One with no usable address is stored as failed, and refuses nothing. */
export async function queueMail(db: Db, mails: NewMail[]): Promise<void> {
  for (const batch of batchesOf(mails.map(deliveryOf), ({ payload }) => payload.length)) {
    await addToOutbox(db, batch);
  }
}
