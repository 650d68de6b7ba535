import type { Planted } from "../planted";
import { type Area, modelsOf, type Visit } from "../visits";

/** The arguments to call each tool with. */
export const TOOL_CALLS: Record<string, (planted: Planted) => object[]> = {
  list_models: () => [{}],
  describe_model: (planted) => modelsOf(planted).map((model) => ({ model })),
  find_records: (planted) =>
    modelsOf(planted).flatMap((model) =>
      [{}, { search: "zz" }, { sort: "secret" }, { fields: "secret" }, { asOf: planted.asOf }].map(
        (query) => ({
          model,
          ...query,
        }),
      ),
    ),
  summarize: ({ store }) =>
    ["_title", "secret", "client", "tags"].map((by) => ({ model: `${store}_sale`, by })),
  get_record: ({ records }) => records,
  // Each is refused, so that the records stay for the rest of the walk.
  save_record: ({ store, ids }) =>
    [ids.sale, ids.otherSale].map((id) => ({
      model: `${store}_sale`,
      id,
      values: { code: "taken", client: ids.otherClient },
    })),
  run_action: ({ store, ids }) =>
    [ids.sale, ids.otherSale].map((id) => ({ model: `${store}_sale`, id, action: "clash" })),
  delete_record: ({ store, ids }) => [{ model: `${store}_sale`, id: ids.otherSale }],
  apply_blueprint: ({ store }) => [
    { blueprint: { models: [{ key: `${store}_sale`, fields: [{ key: "secret", type: "integer" }] }] } },
  ],
};

export const mcp: Area = {
  telling: {
    "POST /api/mcp": (planted) =>
      Object.entries(TOOL_CALLS).flatMap(([name, calls]) =>
        calls(planted).map((input): Visit => [
          `/api/mcp?${name}`,
          { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name, arguments: input } },
        ]),
      ),
  },
};
