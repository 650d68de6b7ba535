import { Parser } from "htmlparser2";
import { limits } from "../../../limits";
import { type Refusal, refusal } from "../../../problems";

export interface XmlHandler {
  /** Names come without their namespace's prefix. */
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** The refusal of a text or a tag that is larger than a row may be. */
  tooLarge?(): Refusal;
}

const MAX_DEPTH = 100;

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function valueTooLarge(): Refusal {
  return refusal(413, "workbook_value_too_large", { megabytes: limits.requestBytes / 2 ** 20 });
}

/** XML is UTF-8 unless it has UTF-16's byte-order mark, and each of its line breaks counts as `\n`. */
export async function* decodeXml(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let isAfterReturn = false;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(chunk[0] === 0xff ? "utf-16le" : chunk[0] === 0xfe ? "utf-16be" : "utf-8");
    const text: string = decoder.decode(chunk, { stream: true });
    yield text.slice(isAfterReturn && text.startsWith("\n") ? 1 : 0).replace(/\r\n?/g, "\n");
    isAfterReturn = text.endsWith("\r");
  }
}

/** A streaming parser that holds no more than a row's worth of text, whatever it is fed. */
export class XmlReader {
  private readonly parser: Parser;
  private depth = 0;
  private sinceTag = 0;

  constructor(private readonly handler: XmlHandler) {
    this.parser = new Parser(
      {
        onopentag: (name, attributes) => {
          if ((this.depth += 1) > MAX_DEPTH) throw refusal(422, "workbook_damaged");
          this.sinceTag = 0;
          handler.open?.(localName(name), attributes);
        },
        ontext: (text) => handler.text?.(text),
        onclosetag: (name) => {
          this.depth -= 1;
          handler.close?.(localName(name));
        },
      },
      { xmlMode: true },
    );
  }

  write(text: string): void {
    if (this.sinceTag > limits.requestBytes) throw this.handler.tooLarge?.() ?? valueTooLarge();
    this.sinceTag += text.length;
    this.parser.write(text);
  }

  /** The parser would close whatever is open, and a sheet that was cut short would pass for a whole one. */
  end(): void {
    if (this.depth > 0) throw refusal(422, "workbook_damaged");
    this.parser.end();
  }
}
