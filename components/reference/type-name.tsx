import { Fragment, type ReactNode } from "react";
import { nameOf } from "@/lib/openapi/reading";
import type { Schema } from "@/lib/openapi/schema";
import { partAddress, schemaAddress } from "./addresses";

const MAX_VALUES = 12;
const LINK = "link underline underline-offset-2";

function around(before: string, schema: Schema, after: string): ReactNode {
  return (
    <>
      {before}
      <Alternatives schema={schema} />
      {after}
    </>
  );
}

function alternativesOf(schema: Schema): ReactNode[] {
  const {
    anyOf,
    enum: values,
    type = "any",
    format,
    items,
    properties,
    additionalProperties: others,
  } = schema;
  const name = nameOf(schema);
  if (name) {
    return [
      <a key={name} href={schemaAddress(name)} className={LINK}>
        {name}
      </a>,
    ];
  }
  if (anyOf) return [...new Set(anyOf.flatMap(alternativesOf))];
  if (values) {
    const shown = values.slice(0, MAX_VALUES).map((value) => JSON.stringify(value));
    return values.length > MAX_VALUES ? [...shown, "…"] : shown;
  }
  return [type].flat().map((one, index) => {
    if (one === "array" && items) return around("[", items, "]");
    if (one === "object" && !properties && typeof others === "object") return around("{…: ", others, "}");
    return format && index === 0 ? `${one} (${format})` : one;
  });
}

function Alternatives({ schema }: { schema: Schema }): ReactNode {
  return alternativesOf(schema).map((alternative, index) => (
    <Fragment key={index}>
      {index > 0 && " | "}
      {alternative}
    </Fragment>
  ));
}

/** A schema in one line, with its bounds, and with links to the named ones in it. */
export function TypeName({ schema }: { schema: Schema }): ReactNode {
  const { minimum, maximum, maxLength } = schema;
  const bounds = Object.entries({ minimum, maximum, maxLength }).filter(([, bound]) => bound !== undefined);
  return (
    <code dir="ltr" className="text-xs leading-6 wrap-anywhere text-muted">
      <Alternatives schema={schema} />
      {schema["x-models"]?.map((model, index) => (
        <Fragment key={model}>
          {index === 0 ? " → " : ", "}
          <a href={partAddress(model)} className={LINK}>
            {model}
          </a>
        </Fragment>
      ))}
      {bounds.map((bound) => ` · ${bound.join(" ")}`)}
    </code>
  );
}
