import type { Actor } from "@/lib/access/actor";
import type { Locale } from "@/lib/i18n/locale";
import { Refusal } from "@/lib/problems";
import { momentOf } from "@/lib/records/context";
import { findCursor } from "@/lib/records/read";

/** The cursor that shows a record in the list at one address. A list that is refused says why on its first page. */
export async function findRow(
  actor: Actor,
  modelKey: string,
  { timeZone }: Locale,
  param: (name: string) => string | undefined,
  id: string,
): Promise<string | null> {
  const [filter, search, sort, limit] = ["filter", "search", "sort", "limit"].map(param);
  try {
    const asOf = momentOf(param("asOf"), timeZone);
    const request = { filter, search, sort, asOf, limit: limit ? Number(limit) : undefined };
    return await findCursor(actor, modelKey, request, id);
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
