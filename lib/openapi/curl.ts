import type { OpenApiDocument, Parameter } from "./document";
import { type Entry, resolve } from "./reading";
import type { Schema } from "./schema";

const BY_FORMAT: Record<string, unknown> = {
  decimal: "12",
  date: "2026-01-31",
  "date-time": "2026-01-31T16:15:00Z",
  "time-local": "17:15:00",
};

/** The least that fits a schema. A record's `values` are shown although they are optional, with their first if none is needed. */
function sampleOf(document: OpenApiDocument, given: Schema, isValues = false): unknown {
  const schema = resolve(document, given);
  const [variant] = schema.anyOf ?? [];
  if (variant) return sampleOf(document, variant, isValues);
  const [type] = [schema.type].flat();
  if (type === "object") {
    const all = Object.entries(schema.properties ?? {});
    const shown = all.filter(([name]) => schema.required?.includes(name) || (name === "values" && !isValues));
    const entries = isValues && shown.length === 0 ? all.slice(0, 1) : shown;
    return Object.fromEntries(
      entries.map(([name, part]) => [name, sampleOf(document, part, name === "values")]),
    );
  }
  const plain = { string: "…", integer: 1, number: 1, boolean: true, array: [], null: null }[type ?? "null"];
  return (
    schema.examples?.[0] ?? schema.enum?.[0] ?? schema.minimum ?? BY_FORMAT[schema.format ?? ""] ?? plain
  );
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function bodyOptions(document: OpenApiDocument, { requestBody }: Entry): string[] {
  if (!requestBody?.required) return [];
  const json = requestBody.content["application/json"];
  if (!json) {
    return [
      "multipart/form-data" in requestBody.content ? "-F file=@photo.jpg" : "--data-binary @records.csv",
    ];
  }
  return [`--json ${quoted(JSON.stringify(sampleOf(document, json.schema)))}`];
}

/** A command to start from. The caller's own parts of it are shell variables, such as `$KEY` and `$ID`. */
export function curlFor(document: OpenApiDocument, entry: Entry): string {
  const { method, path, parameters, security } = entry;
  const valueOf = ({ name, schema }: Parameter): string =>
    String(schema.examples?.[0] ?? schema.enum?.[0] ?? `$${name.toUpperCase()}`);
  const needed = parameters.filter(({ required }) => required);
  const filled = needed.reduce((address, one) => address.replace(`{${one.name}}`, () => valueOf(one)), path);
  const query = needed.filter((one) => one.in === "query").map((one) => `${one.name}=${valueOf(one)}`);
  const address = [document.servers[0].url + filled, ...query].join("?");
  const credentials = security ? security.map(() => "-b cookies.txt") : ['-H "Authorization: Bearer $KEY"'];
  return [
    `curl ${method === "GET" ? "" : `-X ${method} `}"${address}"`,
    ...credentials,
    ...bodyOptions(document, entry),
  ].join(" \\\n  ");
}
