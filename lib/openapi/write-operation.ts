import { mayStoreAt, type UsedKey } from "../access/key-scopes";
import { STATUS_CODES } from "node:http";
import type { Media, Method, OperationObject, Parameter } from "./document";
import type { Caller, Content, Endpoint } from "./endpoint";
import type { ParameterName } from "./parameters";
import { among, string } from "./schema";

const PARAMETERS = "#/components/parameters/";

export function addressOf({ route }: Endpoint): { method: Method; path: string } {
  const [method, path] = route.split(" ") as [Method, string];
  return { method, path: path.startsWith("/api/") ? path : `/api/v1${path}` };
}

const RECORD_READS = /^\/api\/v1\/(models|files|search|openapi\.json)(\/|$)/;

/** A limited key is shown only what concerns records. */
function isInScope(key: UsedKey, endpoint: Endpoint): boolean {
  const { method, path } = addressOf(endpoint);
  return (method === "GET" && RECORD_READS.test(path)) || mayStoreAt(key, path);
}

export function isOpenTo({ viewer }: Caller, endpoint: Endpoint): boolean {
  const { when = true, needs, storesNothing, choices = {} } = endpoint;
  if (!when || Object.values(choices).some((values) => values.length === 0)) return false;
  if (viewer.apiKey && !isInScope(viewer.apiKey, endpoint)) return false;
  if (needs === "session") return viewer.sessionId !== undefined && !viewer.readOnly;
  return !viewer.readOnly || needs === "nothing" || storesNothing || addressOf(endpoint).method === "GET";
}

function mediaOf(content: Content): Media {
  const schemas = "media" in content ? content.media : { "application/json": content };
  return Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }]));
}

function pathParameters({ route, choices }: Endpoint, aboutRecordId: string): Parameter[] {
  return (route.match(/(?<=\{)\w+/g) ?? []).map((name) => ({
    name,
    in: "path",
    description: route.includes(`/records/{${name}}`) ? aboutRecordId : undefined,
    required: true,
    schema: choices?.[name] ? among(choices[name]) : string,
  }));
}

/** Every `POST` and `PATCH` of a user's that stores something takes `Idempotency-Key`. */
export function parameterNames(endpoint: Endpoint): ParameterName[] {
  const { parameters = [], storesNothing } = endpoint;
  const { method, path } = addressOf(endpoint);
  const stores = ["POST", "PATCH"].includes(method) && !storesNothing;
  return stores && path.startsWith("/api/v1/") ? [...parameters, "idempotencyKey"] : parameters;
}

export function writeOperation(
  endpoint: Endpoint,
  naming: Pick<OperationObject, "operationId" | "tags" | "summary">,
  aboutRecordId: string,
): OperationObject {
  const { needs, body, isBodyOptional, answers } = endpoint;
  const responses = Object.entries(answers).map(([status, content]) => [
    status,
    { description: STATUS_CODES[status], content: content ? mediaOf(content) : undefined },
  ]);
  return {
    ...naming,
    security: needs && (needs === "session" ? [{ session: [] }] : []),
    parameters: [
      ...pathParameters(endpoint, aboutRecordId),
      ...parameterNames(endpoint).map((name) => ({ $ref: PARAMETERS + name })),
    ],
    requestBody: body && { required: !isBodyOptional, content: mediaOf(body) },
    responses: { ...Object.fromEntries(responses), default: { $ref: "#/components/responses/Refused" } },
  };
}
