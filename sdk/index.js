// What `import … from "fieldhouse"` gives. It imports nothing, so it needs no build.

/** @import * as Fieldhouse from "./types.js" */

/** @type {typeof Fieldhouse.defineConfig} */
export const defineConfig = (config) => config;

/** @type {(id: Fieldhouse.Id) => string} */
const idOf = (id) => (typeof id === "object" ? id.id : id);

/** @type {(value: Parameters<typeof Fieldhouse.formula>[1]) => string} */
function literal(value) {
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number" && Number.isFinite(value)) return `(${value})`;
  const text = typeof value === "object" ? value.id : value;
  if (typeof text !== "string") throw new TypeError(`A formula cannot hold ${value}.`);
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** @type {typeof Fieldhouse.formula} */
export const formula = (parts, ...values) =>
  parts.reduce((text, part, index) => text + literal(/** @type {string} */ (values[index - 1])) + part);

/**
 * @param {unknown} error
 * @returns {error is Fieldhouse.Refusal}
 */
export function isRefusal(error) {
  return error instanceof Error && error.name === "Refusal";
}

/** @type {(response: Response) => Promise<Error>} */
async function errorFor(response) {
  const { status, url } = response;
  /** @type {Partial<Fieldhouse.Refusal>} */
  const { errors } = await response.json().catch(() => ({}));
  if (!errors) return new Error(`${url} answered with ${status}.`);
  const message = errors.map((error) => error.message).join(" ");
  return Object.assign(new Error(message), { name: "Refusal", status, errors });
}

/** @type {typeof Fieldhouse.createClient} */
export function createClient({ url, key }) {
  /** @type {(method: string, path: string, body?: object) => Promise<any>} */
  async function call(method, path, body) {
    const response = await fetch(new URL(`/api/v1/models/${path}`, url), {
      method,
      headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
      body: body && JSON.stringify(body),
    });
    if (!response.ok) throw await errorFor(response);
    return response.status === 204 ? undefined : response.json();
  }
  /** @type {(model: string) => string} */
  const all = (model) => `${encodeURIComponent(model)}/records`;
  /** @type {(model: string, id: Fieldhouse.Id) => string} */
  const one = (model, id) => `${all(model)}/${encodeURIComponent(idOf(id))}`;

  return {
    get: (model, id) => call("GET", one(model, id)),
    list(model, options = {}) {
      const given = Object.entries(options).filter(([, value]) => value !== undefined);
      return call("GET", `${all(model)}?${new URLSearchParams(given)}`);
    },
    create: (model, values, options) => call("POST", all(model), { ...options, values }),
    update: (model, id, values, options) => call("PATCH", one(model, id), { ...options, values }),
    delete: (model, id) => call("DELETE", one(model, id)),
    run: (model, id, action, input) =>
      call("POST", `${one(model, id)}/actions/${encodeURIComponent(action)}`, { input }),
  };
}
