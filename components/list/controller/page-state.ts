import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";

export interface PageState {
  page: RecordList;
  /** The records that others' saves have moved to another page, and that stay because the user is working on them. */
  keptIds: string[];
}

/** Takes in a newer answer for the same page. A record in use that it lacks stays behind the one that it followed. */
export function withNewerPage(
  { page }: PageState,
  newer: RecordList,
  isInUse: (id: string) => boolean,
): PageState {
  const items = [...newer.items];
  const keptIds: string[] = [];
  // With no other page to have moved to, it has been deleted or no longer matches.
  const hasOtherPages = Boolean(newer.next || newer.previous);
  let previous = -1;
  for (const record of hasOtherPages ? page.items : []) {
    const index = items.findIndex(({ id }) => id === record.id);
    if (index >= 0) previous = index;
    else if (isInUse(record.id)) {
      items.splice((previous += 1), 0, record);
      keptIds.push(record.id);
    }
  }
  return { page: { ...newer, items }, keptIds };
}

/** Brings the kept records that were asked for up to date, and drops those of them that no longer match. */
export function withKeptRecords(
  { page, keptIds }: PageState,
  askedIds: string[],
  found: RecordData[],
): PageState {
  const current = (id: string): RecordData | undefined => found.find((record) => record.id === id);
  const isAnswered = (id: string): boolean => keptIds.includes(id) && askedIds.includes(id);
  const items = page.items.flatMap((record) => (isAnswered(record.id) ? (current(record.id) ?? []) : record));
  return { page: { ...page, items }, keptIds: keptIds.filter((id) => !isAnswered(id) || current(id)) };
}
