import type { CallToolResult } from "@modelcontextprotocol/server";
import { asRefusal } from "../http/responses";
import { wordProblem } from "../i18n/messages";
import { stringifyJson } from "../json";
import type { ProblemCode } from "../problems";
import { explainTableError } from "../records/adopted/errors";
import type { Caller, Tool } from "./tools/tool";

const MAX_PROBLEMS = 20;

const SEE_MODEL = "describe_model lists the keys that this model has.";

/** What an agent can do next, where the API's message does not say. */
const HINTS: Partial<Record<ProblemCode, string>> = {
  unknown_model: "list_models gives the keys of the models.",
  unknown_field: SEE_MODEL,
  unknown_option: SEE_MODEL,
  unknown_relation: SEE_MODEL,
  unknown_action: SEE_MODEL,
  no_such_record: "find_records gives the ids of records.",
  no_such_target: "A reference takes an id, not a title. Find it with find_records.",
  edit_conflict: "Read the record again with get_record, and save with its new version.",
};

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
      .map((problem) => ({ ...wordProblem(problem, caller.locale), hint: HINTS[problem.code] }));
    const moreErrors = problems.length - errors.length || undefined;
    return { isError: true, content: asText({ status, errors, moreErrors }) };
  }
}
