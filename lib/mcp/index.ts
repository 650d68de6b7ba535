import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { z } from "zod";
import manifest from "../../package.json";
import { readBody } from "../http/body";
import type { Call } from "../http/route";
import { log } from "../log";
import { callTool } from "./answers";
import { INSTRUCTIONS } from "./guides";
import { definitionTools } from "./tools/definitions";
import { readingTools } from "./tools/reading";
import type { Caller } from "./tools/tool";
import { writingTools } from "./tools/writing";

/** The MCP server. It keeps nothing between requests, so any instance can answer one. */

const tools = [...definitionTools, ...readingTools, ...writingTools];

function serverFor(caller: Caller): McpServer {
  const server = new McpServer(
    { name: "fieldhouse", version: manifest.version },
    { instructions: INSTRUCTIONS, capabilities: { tools: { listChanged: false } } },
  );
  for (const tool of tools) {
    const { name, description, inputSchema, annotations } = tool;
    server.registerTool(name, { description, inputSchema, annotations }, (input) =>
      callTool(tool, input, caller),
    );
  }
  return server;
}

export async function serveMcp({ request, actor, locale }: Call<unknown>): Promise<Response> {
  const handler = createMcpHandler(() => serverFor({ actor, locale }), {
    maxSubscriptions: 0,
    onerror: ({ message }) => log.debug({ reason: message }, "An MCP request was refused"),
  });
  // The SDK would round long numbers as it parsed the body.
  const response = await handler.fetch(request, { parsedBody: await readBody(request, z.unknown()) });
  // Its answer may be a stream, and the request's limits must hold until the tool has finished.
  return new Response((await response.text()) || null, response);
}
