import type { Locale } from "../../i18n/locale";
import { word } from "../../i18n/messages";
import { translate } from "../../i18n/text";
import { siteWideId } from "../../models/tables";
import type { RecordLink } from "../../problems";
import type { Context } from "../../query/context";
import { recordLinksById } from "../../query/sample";
import { idsByModel } from "../owned/owners";
import type { Hold } from "./holds";

/** What the actor is told of a hold. Someone who may not read its holder learns only that there is one. */

/** Finds the holders that the actor may read, and gives the link to a hold's. */
export async function readableHolders(
  context: Context,
  holds: Hold[],
): Promise<(hold: Hold) => RecordLink | undefined> {
  const links = new Map<string, RecordLink>();
  for (const [model, ids] of idsByModel(holds.map(({ holder }) => holder))) {
    for (const [id, link] of await recordLinksById(context, model, [...new Set(ids)])) {
      links.set(siteWideId(model, id), link);
    }
  }
  return ({ holder }) => links.get(siteWideId(holder.model, holder.id));
}

export function wordHold({ lock, isOwn }: Hold, isReadable: boolean, locale: Locale): string {
  const own = isReadable ? translate(lock.message, locale) : undefined;
  return own ?? word(locale, "locked", isOwn ? "itself" : "related");
}
