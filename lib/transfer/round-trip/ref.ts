import { createHash } from "node:crypto";
import type { Db } from "../../db/client";

/**
 * The `_ref` of an exported row: its site, model, version and id, and a short digest of each cell. The digests tell
 * which cells were edited even where history cannot, as when another program has since changed an adopted row.
 */

export const REF = "_ref";

const FORMATS = ["csv", "xlsx", "jsonl"] as const;

export interface Ref {
  /** The format that it was exported in. */
  format: (typeof FORMATS)[number];
  site: string;
  /** The id of the record's own subtype. */
  model: number;
  version: number;
  id: string;
  digests: Digests;
}

// Two bytes say which field it is, and four are a hash. That makes eight characters of base64.
const DIGEST_LENGTH = 8;
const SLOTS = 0xffff - 2;
const SYSTEM_TAGS = { _created_at: SLOTS, _model: SLOTS + 1, _draft: SLOTS + 2 };

/** A field's slot, which survives a rename, or a system column. */
export type Slot = number | keyof typeof SYSTEM_TAGS;

const tagOf = (slot: Slot): number => (typeof slot === "number" ? slot % SLOTS : SYSTEM_TAGS[slot]);

function digestOf(slot: Slot, text: string): string {
  const bytes = createHash("sha256").update(text).digest();
  bytes.writeUInt16BE(tagOf(slot));
  return bytes.toString("base64url", 0, 6);
}

export class Digests {
  private readonly all: string[];
  private tags?: Set<number>;

  constructor(text = "") {
    this.all = text.match(new RegExp(`.{${DIGEST_LENGTH}}`, "g")) ?? [];
  }

  add(slot: Slot, text: string): void {
    this.all.push(digestOf(slot, text));
  }

  has(slot: Slot, text: string): boolean {
    return this.all.includes(digestOf(slot, text));
  }

  /** Whether the export had that cell at all. */
  covers(slot: Slot): boolean {
    this.tags ??= new Set(this.all.map((digest) => Buffer.from(digest, "base64url").readUInt16BE()));
    return this.tags.has(tagOf(slot));
  }

  toString(): string {
    return this.all.join("");
  }
}

export async function siteTag(db: Db): Promise<string> {
  const [{ tag }] = await db.$queryRaw<[{ tag: string }]>`SELECT left(uuid, 8) AS tag FROM fieldhouse.site`;
  return tag;
}

/** It starts with a word and has no separator of CSV, so that a spreadsheet leaves it alone. */
export function writeRef({ format, site, model, version, id, digests }: Ref): string {
  return [format, site, model, version, digests, encodeURIComponent(id)].join(":").concat(":");
}

const WRITTEN = /^(\w+):([\da-f]{8}):(\d{1,9}):(\d{1,16}):((?:[\w-]{8})*):([^:]*):$/;

/** Undefined for a text that no export wrote, or that has been cut short. */
export function readRef(text: string): Ref | undefined {
  const [, name, site = "", model, version, digests, id = ""] = WRITTEN.exec(text) ?? [];
  const format = FORMATS.find((known) => known === name);
  try {
    const numbers = { model: Number(model), version: Number(version) };
    return format && { format, site, ...numbers, id: decodeURIComponent(id), digests: new Digests(digests) };
  } catch {
    return undefined;
  }
}
