import type { Problem, ProblemCode } from "../problems";

/** What an agent can do next, where the API's message does not say. */

const SEE_MODEL = "describe_model lists the keys that this model has.";

const SYNTAX = `A formula is not SQL or JavaScript. Compare with = or !=, and join with lower-case and, or, not. \
For example: due = null or contains(name, "a") or status in ["a", "b"]`;

export const CHILDREN_SHAPE =
  '{"lines": {"create": [{"values": {}}], "update": [{"id": "7", "values": {}}], "delete": ["8"]}}';

const BY_CODE: Partial<Record<ProblemCode, string>> = {
  unknown_model: "list_models gives the keys of the models.",
  unknown_field: SEE_MODEL,
  unknown_option: SEE_MODEL,
  unknown_relation: SEE_MODEL,
  unknown_action: SEE_MODEL,
  formula_unknown_name: SEE_MODEL,
  formula_unknown_option: SEE_MODEL,
  formula_unexpected: SYNTAX,
  bad_total: "Every group has a count without asking for it.",
  read_only: "An action may change it. get_record lists those that can run now.",
  action_not_now: "get_record lists the actions that can run now.",
  no_such_record: "find_records gives the ids of records.",
  no_such_target: "A reference takes an id, not a title. Find it with find_records.",
  edit_conflict: "Read the record again with get_record, and save with its new version.",
};

export function hintFor(tool: string, { code, path }: Problem): string | undefined {
  if (path === "sort") return `Write keys with - for descending, such as "-total,name". ${SEE_MODEL}`;
  if (tool === "save_record") {
    if (code === "bad_parameter" || code === "unknown_property") return `children is ${CHILDREN_SHAPE}.`;
    if (code === "unknown_field") return `${SEE_MODEL} A relation's rows go in children, not in values.`;
  }
  return BY_CODE[code];
}

/** Such as `customer = "Acme"`. Most ids are numbers, and a title in place of one silently matches nothing. */
const COMPARED_WITH_WORDS = /(?<![\w.])(\w+)\s*=\s*["'](?!\d+["'])/g;

/** The names that a filter compares with a text that is no number. */
export function namesComparedWithWords(filter: string): string[] {
  return [...filter.matchAll(COMPARED_WITH_WORDS)].map(([, name]) => String(name));
}
