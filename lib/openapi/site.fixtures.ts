import { Client, newUser } from "../../testing/people";
import { Script } from "./script.fixtures";

const text = (key: string, more = {}) => ({ key, type: "text", ...more });

export const blueprint = {
  format: 1,
  models: [
    { key: "tag", fields: [text("name")] },
    { key: "vault", fields: [text("combination")] },
    {
      key: "order",
      plural: { en: "Orders", pl: "Zamówienia" },
      fields: [
        text("name", {
          required: true,
          maxLength: 20,
          label: { en: "Name", pl: "Nazwa" },
          help: "As on the box.",
        }),
        { key: "number", type: "sequence" },
        {
          key: "status",
          type: "choice",
          options: [{ key: "new" }, { key: "paid" }],
          default: "new",
          required: true,
        },
        text("bribe"),
        { key: "shouted", type: "computed", formula: "upper(bribe)" },
        { key: "total", type: "computed", formula: "sum(lines, amount)" },
        { key: "tags", type: "references", to: "tag", reverse: "orders" },
        { key: "safe", type: "reference", to: "vault" },
        { key: "scan", type: "file" },
      ],
      actions: [
        {
          key: "tag",
          ask: [{ key: "like", type: "reference", to: "order" }],
          steps: [{ create: "tag", values: { name: "$input.like.name" } }],
        },
      ],
    },
    {
      key: "line",
      fields: [
        {
          key: "order",
          type: "reference",
          to: "order",
          reverse: "lines",
          onDelete: "cascade",
          required: true,
        },
        { key: "amount", type: "decimal", scale: 2, min: "0" },
      ],
    },
    {
      key: "vehicle",
      abstract: true,
      fields: [text("constructor")],
      actions: [{ key: "mark", steps: [{ set: { constructor: "'marked'" } }] }],
    },
    {
      key: "car",
      extends: "vehicle",
      drafts: true,
      fields: [{ key: "seats", type: "integer", required: true }],
    },
    { key: "truck", extends: "vehicle", fields: [{ key: "load", type: "integer" }] },
    { key: "tip", fields: [text("hint", { required: true })] },
  ],
  roles: [
    {
      key: "clerk",
      grants: [
        { model: "order", actions: ["read", "create", "update"], hide: ["bribe"], readOnly: ["status"] },
        { model: "line", actions: ["read", "export"] },
        { model: "truck", actions: ["read", "update"] },
        { model: "tip", actions: ["create"] },
      ],
    },
  ],
};

export const signedIn = async (roles: string[]) => {
  const { id, email } = await newUser({ roles });
  return Object.assign(await Script.of(await Client.signedIn(email)), { id, email });
};

export const schemaOf = ({ document }: Script, name: string) => document.components.schemas[name];
export const keysOf = (script: Script, name: string) => Object.keys(schemaOf(script, name).properties!);
