import { withoutAllowance } from "../../db/allowance";
import { transaction } from "../../db/transaction";
import { isMailSetUp } from "../../events/mail";
import { comparableText, isStorable } from "../../fields/text";
import { acceptedLanguages, localeFor } from "../../i18n/locale";
import { log } from "../../log";
import { isMailAddress } from "../../mail-settings";
import { refusal } from "../../problems";
import { CLIENT_ADDRESS_HEADER } from "../../request-headers";
import { settings } from "../../settings";
import { limitLinkRequests } from "../attempts";
import { PASSWORD_PROVIDER } from "./credentials";
import { mailLink } from "./link-mail";
import { storeLink } from "./links";

// Longer than the limit on requests lasts, so whoever is refused a link has one that works.
const LINK_HOURS = 2;

/** Only for an account that has a password. It ends no other link, since anybody can ask for one. */
function mailIfKnown(email: string, accepted: string[]): Promise<void> {
  return transaction(async (db) => {
    // The lock makes a change of address, or a deactivation, either end this link or prevent it.
    const [user] = await db.$queryRaw<{ id: string; email: string; name: string; language: string | null }[]>`
      SELECT id, email, name, language FROM fieldhouse."user" own
      WHERE email = ${email} AND active
        AND EXISTS (SELECT FROM fieldhouse.account WHERE user_id = own.id AND provider_id = ${PASSWORD_PROVIDER})
      FOR SHARE`;
    if (!user) return;
    const { id, link } = await storeLink(db, user.id, LINK_HOURS);
    const locale = localeFor(user.language ? [user.language] : accepted, settings().language, "UTC");
    await mailLink(db, { purpose: "forgotten", user, id, link, hours: LINK_HOURS }, locale);
  });
}

/** It returns before the account is looked up, so neither its answer nor its speed tells whether there is one. */
export async function askForPasswordLink(given: string, headers: Headers): Promise<void> {
  if (!isMailSetUp()) throw refusal(409, "mail_not_set_up");
  const isAddress = isStorable(given) && isMailAddress(given.trim());
  if (!isAddress) throw refusal(422, "bad_account_email", undefined, "email");
  const email = comparableText(given, "email");
  await limitLinkRequests(email, headers.get(CLIENT_ADDRESS_HEADER) ?? "");
  const accepted = acceptedLanguages(headers.get("accept-language"));
  withoutAllowance(() => mailIfKnown(email, accepted)).catch((error: unknown) =>
    log.error({ err: error }, "A password link could not be queued"),
  );
}
