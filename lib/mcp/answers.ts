import type { CallToolResult } from "@modelcontextprotocol/server";
import { asRefusal } from "../http/responses";
import { wordProblem } from "../i18n/messages";
import { stringifyJson } from "../json";
import { explainTableError } from "../records/adopted/errors";
import { hintFor } from "./hints";
import type { Caller, Tool } from "./tools/tool";

const MAX_PROBLEMS = 20;

const asText = (answer: unknown): CallToolResult["content"] => [
  { type: "text", text: stringifyJson(answer) },
];

/** A refusal is the tool's result and not an error of the protocol, so that the agent sees it. */
export async function callTool(tool: Tool, input: unknown, caller: Caller): Promise<CallToolResult> {
  try {
    return { content: asText(await tool.run(input, caller)) };
  } catch (error) {
    const { status, problems } = asRefusal(await explainTableError(error));
    const errors = problems
      .slice(0, MAX_PROBLEMS)
      .map((problem) => ({ ...wordProblem(problem, caller.locale), hint: hintFor(tool.name, problem) }));
    const moreErrors = problems.length - errors.length || undefined;
    return { isError: true, content: asText({ status, errors, moreErrors }) };
  }
}
