import type { RecordLink } from "@/lib/problems";

/** How many of a list of references are fetched for a form, and for a cell. */
export const MAX_LINKS = 21;
export const MAX_LINKS_IN_CELL = 8;

/** A list of references being edited: the first stored links, and those that the user added or removed. */
export interface LinksDraft {
  stored: RecordLink[];
  add: RecordLink[];
  remove: string[];
}

export function withLink({ stored, add, remove }: LinksDraft, link: RecordLink): LinksDraft {
  const isThere = [...stored, ...add].some(({ id }) => id === link.id);
  // A link that is put back is added again, in case a save whose answer was lost has removed it.
  return {
    stored,
    add: isThere && !remove.includes(link.id) ? add : [...add, link],
    remove: remove.filter((id) => id !== link.id),
  };
}

/** An added link may already be stored, in the part of a long list that was not loaded. */
export function withoutLink({ stored, add, remove }: LinksDraft, id: string): LinksDraft {
  return { stored, add: add.filter((link) => link.id !== id), remove: [...remove, id] };
}
