import { promisify } from "node:util";
import { Parser } from "htmlparser2";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { limits } from "../../limits";
import { Refusal, refusal } from "../../problems";

/** A workbook is a ZIP archive of XML parts. */

export interface XmlHandler {
  /** Names come without their namespace's prefix. */
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const MOST_PARTS = 10_000;

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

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
      if (zip.entryCount > MOST_PARTS) reject(refusal(422, "not_a_table", { kind: "archive" }));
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

  close(): void {
    this.zip.close();
  }

  /** Feeds a part to a handler, and pauses after each stretch to say whether it was the last. yauzl stops at a part that outgrows its stated size. */
  async *stream(
    part: string,
    handler: XmlHandler,
    mostBytes: number = limits.workbookTextBytes,
  ): AsyncGenerator<boolean> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) return;
    if (entry.uncompressedSize > mostBytes) {
      throw refusal(413, "workbook_too_large", { megabytes: mostBytes / 2 ** 20 });
    }
    const parser = new Parser(
      {
        onopentag: (name, attributes) => handler.open?.(local(name), attributes),
        ontext: (text) => handler.text?.(text),
        onclosetag: (name) => handler.close?.(local(name)),
      },
      { xmlMode: true },
    );
    const decoder = new TextDecoder();
    try {
      for await (const chunk of await promisify(this.zip.openReadStream.bind(this.zip) as OpenStream)(
        entry,
      )) {
        parser.write(decoder.decode(chunk, { stream: true }));
        yield false;
      }
    } catch (error) {
      throw damaged(error);
    }
    parser.end();
    yield true;
  }

  async read(part: string, handler: XmlHandler): Promise<void> {
    const stretches = this.stream(part, handler);
    while (!(await stretches.next()).done);
  }

  /** The attributes of each element of a name. */
  async elements(part: string, wanted: string): Promise<Record<string, string>[]> {
    const found: Record<string, string>[] = [];
    await this.read(part, { open: (name, attributes) => void (name === wanted && found.push(attributes)) });
    return found;
  }
}

type OpenStream = (
  entry: Entry,
  callback: (error: Error | null, stream: AsyncIterable<Buffer>) => void,
) => void;
