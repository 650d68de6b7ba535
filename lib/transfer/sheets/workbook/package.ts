import path from "node:path";
import { unescape } from "node:querystring";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { limits } from "../../../limits";
import { Refusal, refusal } from "../../../problems";
import { workbookTooLarge } from "./workbook";
import { decodeXml, type XmlHandler, XmlReader } from "./xml";

/** A workbook is a ZIP archive of XML parts. */

export interface Link {
  id: string;
  /** The last word of its address, which Strict workbooks share with the others. */
  type: string;
  part: string;
}

const MAX_PARTS = 10_000;

function damaged(error: unknown): Refusal {
  return error instanceof Refusal ? error : refusal(422, "workbook_damaged");
}

export class Package {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  /** The caller closes it. */
  static async open(file: string): Promise<Package> {
    const zip = await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(file, { autoClose: false }).catch(
      (error) => Promise.reject(damaged(error)),
    );
    const entries = new Map<string, Entry>();
    await new Promise((resolve, reject) => {
      if (zip.entryCount > MAX_PARTS) reject(refusal(422, "not_a_table", { kind: "archive" }));
      zip.on("entry", (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
      zip.on("end", resolve).on("error", reject);
    }).catch((error) => {
      zip.close();
      throw damaged(error);
    });
    return new Package(zip, entries);
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  /** In bytes, once unpacked. */
  sizeOf(part: string): number {
    return this.entries.get(part.toLowerCase())?.uncompressedSize ?? 0;
  }

  close(): void {
    this.zip.close();
  }

  /** Nothing, if there is no such part. yauzl stops at a part that outgrows its stated size. */
  async *bytes(part: string, mostBytes: number): AsyncGenerator<Buffer> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) return;
    if (entry.uncompressedSize > mostBytes) throw workbookTooLarge(mostBytes);
    try {
      yield* await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
    } catch (error) {
      throw damaged(error);
    }
  }

  text(part: string, mostBytes: number = limits.workbookTextBytes): AsyncGenerator<string> {
    return decodeXml(this.bytes(part, mostBytes));
  }

  async read(part: string, handler: XmlHandler): Promise<void> {
    const reader = new XmlReader(handler);
    for await (const text of this.text(part)) reader.write(text);
    reader.end();
  }

  /** The attributes of each element of a name, in a part that only describes the others. */
  async elements(part: string, wanted: string): Promise<Record<string, string>[]> {
    const found: Record<string, string>[] = [];
    const reader = new XmlReader({
      open: (name, attributes) => void (name === wanted && found.push(attributes)),
    });
    for await (const text of this.text(part, limits.requestBytes)) reader.write(text);
    reader.end();
    return found;
  }

  /** The parts that a part refers to. Those of the package itself are under the empty name. */
  async links(part: string): Promise<Link[]> {
    const { dir, base } = path.posix.parse(part);
    const found = await this.elements(path.posix.join(dir, "_rels", `${base}.rels`), "Relationship");
    return found.map(({ Id = "", Type = "", Target = "" }) => {
      const target = path.posix.resolve("/", dir, Target.replaceAll("\\", "/")).slice(1);
      return { id: Id, type: path.posix.basename(Type), part: this.has(target) ? target : unescape(target) };
    });
  }
}
