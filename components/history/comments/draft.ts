import type { CommentInput } from "@/lib/messages/comments";
import type { Reference } from "@/lib/problems";

/** A comment that is being written. The tab keeps it, so it outlives its panel, a save and a reload. */
export interface Draft {
  text: string;
  mentioned: Reference[];
}

export const NO_DRAFT: Draft = { text: "", mentioned: [] };

const nameOf = (key: string): string => `fieldhouse.comment ${key}`;

export function readDraft(key: string): Draft | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(nameOf(key)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function keepDraft(key: string, draft: Draft | undefined): void {
  try {
    if (draft) sessionStorage.setItem(nameOf(key), JSON.stringify(draft));
    else sessionStorage.removeItem(nameOf(key));
  } catch {
    // Where storage is full or forbidden, the draft lasts as long as its panel.
  }
}

/** Cuts a text at the mentions of some users. The odd parts are the mentions. */
export function splitAtMentions({ text, mentioned }: Draft): string[] {
  const names = mentioned
    .flatMap(({ title }) => title || [])
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&"));
  return names.length > 0
    ? text.split(new RegExp(`(@(?:${names.join("|")})(?![\\p{L}\\p{N}]))`, "u"))
    : [text];
}

/** A user whose name has been taken out of the text again is not mentioned. */
export function toInput(draft: Draft): CommentInput {
  const names = splitAtMentions(draft).filter((_, index) => index % 2 === 1);
  const kept = draft.mentioned.filter(({ title }) => title === null || names.includes(`@${title}`));
  return { text: draft.text.trim(), mentions: [...new Set(kept.map(({ id }) => id))] };
}
