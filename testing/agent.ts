import { Client, type FetchLike, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";

interface Options {
  /** `auto` speaks the newest protocol, and `legacy` that of 2025. */
  mode?: "auto" | "legacy";
  fetch?: FetchLike;
}

/** The official MCP client, connected with an API key. */
export async function connectAgent(site: string | URL, key: string, { mode = "auto", fetch }: Options = {}) {
  const client = new Client({ name: "test", version: "1" }, { versionNegotiation: { mode } });
  const requestInit = { headers: { authorization: `Bearer ${key}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL("/api/mcp", site), { requestInit, fetch }));

  async function call(name: string, input: object = {}) {
    const { content, isError = false } = await client.callTool({ name, arguments: { ...input } });
    return { isError, text: (content as { text: string }[]).map(({ text }) => text).join() };
  }

  return {
    client,
    call,
    /** For a call that must succeed. */
    async use(name: string, input?: object) {
      const { isError, text } = await call(name, input);
      if (isError) throw new Error(`${name} gave ${text}`);
      return JSON.parse(text);
    },
    /** For a call that must fail. Gives its first error. */
    async refused(name: string, input?: object) {
      const { isError, text } = await call(name, input);
      if (!isError) throw new Error(`${name} gave ${text}`);
      const { status, errors } = JSON.parse(text);
      return { status, ...errors[0] };
    },
  };
}
