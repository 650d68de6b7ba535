import { once } from "node:events";
import { Agent, type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";

export interface Answer {
  body: string;
  headers: IncomingHttpHeaders;
  /** Until the last byte. */
  ms: number;
}

/** One signed-in user of a server on this machine. Neither product is asked to compress. */
export class Client {
  // Only an agent with a timeout drops an idle connection before the server does, rather than racing it.
  private readonly agent = new Agent({ keepAlive: true, timeout: 60_000 });

  constructor(
    readonly port: number,
    private readonly headers: Record<string, string> = {},
  ) {}

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** To sign a browser in as the same user. */
  get cookies(): { name: string; value: string; url: string }[] {
    const pairs = [...(this.headers.cookie ?? "").matchAll(/([^=; ]+)=([^;]*)/g)];
    return pairs.map(([, name = "", value = ""]) => ({ name, value, url: this.url }));
  }

  with(headers: Record<string, string>): Client {
    return new Client(this.port, { ...this.headers, ...headers });
  }

  /** Throws unless the answer has the expected status. A text is sent as it is. */
  async send(method: string, path: string, body?: object | string, expected = [200, 201]): Promise<Answer> {
    const isForm = body instanceof URLSearchParams;
    const content = isForm || typeof body === "string" ? String(body) : (JSON.stringify(body) ?? "");
    const headers = {
      ...this.headers,
      "content-type": isForm ? "application/x-www-form-urlencoded" : "application/json",
      "content-length": Buffer.byteLength(content),
    };
    const began = performance.now();
    const sent = request({ host: "127.0.0.1", port: this.port, agent: this.agent, method, path, headers });
    const [response] = (await once(sent.end(content), "response")) as [IncomingMessage];
    const answer = { body: await text(response), headers: response.headers, ms: performance.now() - began };
    if (expected.includes(response.statusCode ?? 0)) return answer;
    throw new Error(`${method} ${path} gave ${response.statusCode}: ${answer.body.slice(0, 500)}`);
  }

  get(path: string): Promise<Answer> {
    return this.send("GET", path);
  }

  async json<Result>(method: string, path: string, body?: object): Promise<Result> {
    return JSON.parse((await this.send(method, path, body)).body);
  }
}
