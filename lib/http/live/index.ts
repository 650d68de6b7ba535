import { createHash } from "node:crypto";
import { z } from "zod";
import { rightsOf } from "../../access/rights";
import { COMMENTS_CHANNEL, inboxChannel, readPositions } from "../../events/model-changes";
import { parseJson } from "../../json";
import { reading } from "../../records/context";
import { readQuery } from "../query";
import type { Call, Handler } from "../route";
import { type Cursor, decryptCursor, encryptCursor } from "./cursor";
import { modelsRead } from "./models-read";
import { MAX_WATCHES, type WatchResult } from "./protocol";
import { parseWatchedRead, type ReadKind, type WatchedRead } from "./watched-read";

/**
 * Answers a poll for changes. A watched read runs again, as the caller, when a model that it depends on has been written.
 * The caller hears of it only if the answer differs, and so learns nothing that repeating the read would not tell.
 */

export type ReadHandlers = Record<ReadKind, Handler<WatchedRead["params"]>>;

/** Some answers change with no write of ours: by the clock, or when another program writes to an adopted table. */
const MAX_AGE_MS = 60_000;

/** The read was not run, so the next poll tries again. */
const TRY_AGAIN = [429, 503];

function parsedOrAsIs(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const watchSchema = z
  .strictObject({ path: z.string(), cursor: z.string().optional() })
  .transform((watch, check) => {
    const read = parseWatchedRead(watch.path);
    if (read) return { ...watch, read };
    check.addIssue({ code: "invalid_format", format: "path", path: ["path"], input: watch.path });
    return z.NEVER;
  });

const parameters = { watch: z.string().transform(parsedOrAsIs).pipe(z.array(watchSchema).max(MAX_WATCHES)) };

const digest = (text: string): string => createHash("sha256").update(text).digest("base64url");

/** For the reads that are not of records. That an edit has hidden a message is found within `MAX_AGE_MS`. */
function channelsOf({ kind }: WatchedRead, userId: string): number[] | undefined {
  if (kind === "comments") return [COMMENTS_CHANNEL];
  return kind === "inbox" || kind === "unread" ? [inboxChannel(userId)] : undefined;
}

export async function poll(
  { request, actor }: Call<unknown>,
  handlers: ReadHandlers,
): Promise<WatchResult[]> {
  const rights = rightsOf(await reading(actor));
  // New definitions or roles may change any answer, with no write to a record.
  const rightsVersion = digest(JSON.stringify([rights.catalog.version, actor.roles])).slice(0, 12);
  const watches = readQuery(request, parameters).watch.map(({ path, cursor, read }) => ({
    path,
    read,
    models: channelsOf(read, actor.userId) ?? modelsRead(rights, read),
    since: cursor ? decryptCursor(cursor, actor.userId, path) : undefined,
  }));
  // Before the reads, so that a commit in between is found by the next poll.
  const positions = await readPositions(watches);

  const results: WatchResult[] = [];
  for (const [index, { path, read, since }] of watches.entries()) {
    const { position, hasChanged } = positions[index] as (typeof positions)[number];
    const encrypt = (cursor: Cursor): string => encryptCursor(cursor, actor.userId, path);
    const isCurrent = since?.rightsVersion === rightsVersion && Date.now() - since.readAt < MAX_AGE_MS;
    if (isCurrent && !hasChanged) {
      results.push({ cursor: encrypt({ ...since, ...position }) });
      continue;
    }
    const response = await handlers[read.kind](
      new Request(new URL(`/api/v1/${path}`, request.url), { headers: request.headers }),
      { params: Promise.resolve(read.params) },
    );
    const { status } = response;
    if (TRY_AGAIN.includes(status)) {
      results.push({ cursor: since && encrypt(since) });
      continue;
    }
    const text = await response.text();
    const answer = digest(`${status} ${text}`);
    const cursor = encrypt({ ...position, answer, rightsVersion, readAt: Date.now() });
    results.push(
      answer === since?.answer ? { cursor } : { cursor, answer: { status, body: parseJson(text || "null") } },
    );
  }
  return results;
}
