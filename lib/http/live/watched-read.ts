/** The reads that can be watched, by their paths under `/api/v1`. */

export type ReadKind =
  | "model"
  | "records"
  | "record"
  | "related"
  | "history"
  | "summary"
  | "groups"
  | "pivot"
  | "calendar"
  | "comments"
  | "inbox"
  | "unread";

export interface WatchedRead {
  kind: ReadKind;
  params: { model: string; id: string; relation: string };
  filter?: string;
  /** What a summary or a pivot groups by. */
  paths: string[];
}

const PATTERNS: [ReadKind, RegExp][] = [
  ["model", /^models\/([^/]+)$/],
  ["records", /^models\/([^/]+)\/records$/],
  ["record", /^models\/([^/]+)\/records\/([^/]+)$/],
  ["related", /^models\/([^/]+)\/records\/([^/]+)\/related\/([^/]+)$/],
  ["history", /^models\/([^/]+)\/records\/([^/]+)\/history$/],
  ["groups", /^models\/([^/]+)\/groups$/],
  ["summary", /^models\/([^/]+)\/summary$/],
  ["pivot", /^models\/([^/]+)\/pivot$/],
  ["calendar", /^models\/([^/]+)\/calendar$/],
  ["comments", /^models\/([^/]+)\/records\/([^/]+)\/comments$/],
  ["inbox", /^inbox$/],
  ["unread", /^inbox\/count$/],
];

function decoded(segments: string[]): string[] | undefined {
  try {
    return segments.map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

export function parseWatchedRead(path: string): WatchedRead | undefined {
  const [pathname = ""] = path.split("?", 1);
  const query = new URLSearchParams(path.slice(pathname.length));
  const filter = query.get("filter") ?? undefined;
  const paths = ["by", "split"].flatMap((name) => query.get(name) ?? []);
  for (const [kind, pattern] of PATTERNS) {
    const match = pattern.exec(pathname);
    const segments = match && decoded(match.slice(1));
    if (!segments) continue;
    const [model = "", id = "", relation = ""] = segments;
    return { kind, params: { model, id, relation }, filter, paths };
  }
  return undefined;
}
