import { createTranslator } from "next-intl";
import { rightsOf } from "../access/rights";
import { auth } from "../auth/auth";
import type { Viewer } from "../auth/viewer";
import type { Locale } from "../i18n/locale";
import { messagesIn } from "../i18n/messages";
import { pluralOf, translate } from "../i18n/text";
import { reading } from "../records/context";
import { settings } from "../settings";
import type { OpenApiDocument, Tag } from "./document";
import { automationEndpoints } from "./endpoints/automations";
import { ModelShapes, modelsInOrder } from "./model-shapes";
import type { Caller, Endpoint } from "./endpoint";
import { accountEndpoints } from "./endpoints/account";
import { anyModelEndpoints } from "./endpoints/any-model";
import { calendarEndpoints } from "./endpoints/calendar";
import { groupEndpoints } from "./endpoints/groups";
import { definitionEndpoints } from "./endpoints/definitions";
import { deliveryEndpoints } from "./endpoints/deliveries";
import { documentEndpoints } from "./endpoints/documents";
import { fileEndpoints } from "./endpoints/files";
import { inboxEndpoints } from "./endpoints/inbox";
import { modelEndpoints } from "./endpoints/model";
import { pasteEndpoints } from "./endpoints/paste";
import { reportEndpoints } from "./endpoints/reports";
import { signingInEndpoints } from "./endpoints/signing-in";
import { systemEndpoints } from "./endpoints/system";
import { userEndpoints } from "./endpoints/users";
import { viewEndpoints } from "./endpoints/views";
import { parameterNamed, type Words } from "./parameters";
import { componentsOf } from "./schema";
import { refusal } from "./shapes";
import { addressOf, isOpenTo, parameterNames, writeOperation } from "./write-operation";

type Topic = keyof Words["topics"];

const TOPICS: Record<Topic, (caller: Caller) => Endpoint[]> = {
  Records: (caller: Caller) => [
    ...anyModelEndpoints(caller),
    ...reportEndpoints(caller),
    ...pasteEndpoints(caller),
    ...groupEndpoints(caller),
    ...calendarEndpoints(caller),
  ],
  Views: viewEndpoints,
  Inbox: inboxEndpoints,
  Files: (caller: Caller) => [...fileEndpoints(caller), ...documentEndpoints(caller)],
  Definitions: definitionEndpoints,
  Users: userEndpoints,
  Automations: automationEndpoints,
  Deliveries: deliveryEndpoints,
  System: systemEndpoints,
  Account: accountEndpoints,
  Sessions: signingInEndpoints,
};

interface Group {
  tag: Tag;
  /** Starts the ids of its endpoints. */
  prefix?: string;
  endpoints: Endpoint[];
}

function groupsFor(caller: Caller, nameOf: (topic: Topic) => string): Group[] {
  const { rights, locale } = caller;
  const groups: Group[] = [
    ...modelsInOrder(rights).map((model) => ({
      tag: {
        name: model.key,
        "x-displayName": pluralOf(model, locale),
        description: translate(model.help, locale),
      },
      prefix: model.key,
      endpoints: modelEndpoints(caller, model),
    })),
    ...(Object.keys(TOPICS) as Topic[]).map((topic) => ({
      tag: { name: topic, "x-displayName": nameOf(topic) },
      endpoints: TOPICS[topic](caller),
    })),
  ];
  return groups
    .map((group) => ({ ...group, endpoints: group.endpoints.filter((one) => isOpenTo(caller, one)) }))
    .filter(({ endpoints }) => endpoints.length > 0);
}

/** The API as it is today for one caller: their models, their fields, and the endpoints that they may use. */
export async function describeApi(viewer: Viewer, locale: Locale): Promise<OpenApiDocument> {
  const rights = rightsOf(await reading(viewer));
  const t = createTranslator({
    locale: locale.language,
    messages: messagesIn(locale.language),
    namespace: "openapi",
  });
  const shapes = new ModelShapes({ rights, locale });
  const groups = groupsFor({ viewer, rights, locale, shapes }, (topic) => t(`topics.${topic}`));

  const paths: OpenApiDocument["paths"] = {};
  for (const { tag, prefix, endpoints } of groups) {
    for (const endpoint of endpoints) {
      const { id, relation } = endpoint;
      const { method, path } = addressOf(endpoint);
      const written = writeOperation(
        endpoint,
        {
          operationId: [prefix, id, relation?.key].filter(Boolean).join("."),
          tags: [tag.name],
          summary: t(`operations.${id}`, { name: relation?.label ?? "" }),
        },
        t("recordId"),
      );
      paths[path] = { ...paths[path], [method.toLowerCase()]: written };
    }
  }

  const used = new Set(groups.flatMap(({ endpoints }) => endpoints.flatMap(parameterNames)));
  const responses = {
    Refused: { description: t("refused"), content: { "application/problem+json": { schema: refusal } } },
  };
  return {
    openapi: "3.1.0",
    // The version of the definitions, which is what changes the document.
    info: { title: "Fieldhouse", version: `1.${rights.catalog.version}`, description: t("about") },
    servers: [{ url: settings().url.origin }],
    security: [{ key: [] }, { session: [] }],
    tags: groups.map(({ tag }) => tag),
    paths,
    components: {
      schemas: componentsOf([paths, responses]),
      parameters: Object.fromEntries(
        [...used].map((name) => [name, parameterNamed(name, t(`parameters.${name}`))]),
      ),
      responses,
      securitySchemes: {
        key: { type: "http", scheme: "bearer" },
        session: {
          type: "apiKey",
          in: "cookie",
          name: (await auth().$context).authCookies.sessionToken.name,
        },
      },
    },
  };
}
