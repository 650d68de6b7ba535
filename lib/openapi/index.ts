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
import { ModelShapes, modelsInOrder } from "./model-shapes";
import type { Caller, Operation } from "./operation";
import { accountOperations } from "./operations/account";
import { anyModelOperations } from "./operations/any-model";
import { definitionOperations } from "./operations/definitions";
import { fileOperations } from "./operations/files";
import { modelOperations } from "./operations/model";
import { signingInOperations } from "./operations/signing-in";
import { userOperations } from "./operations/users";
import { viewOperations } from "./operations/views";
import { parameterNamed, type Words } from "./parameters";
import { componentsOf } from "./schema";
import { refusal } from "./shapes";
import { addressOf, isOpenTo, parameterNames, writeOperation } from "./write-operation";

type Topic = keyof Words["topics"];

const TOPICS: Record<Topic, (caller: Caller) => Operation[]> = {
  Records: anyModelOperations,
  Views: viewOperations,
  Files: fileOperations,
  Definitions: definitionOperations,
  Users: userOperations,
  Account: accountOperations,
  Sessions: signingInOperations,
};

interface Group {
  tag: Tag;
  /** Starts the ids of its operations. */
  prefix?: string;
  operations: Operation[];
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
      operations: modelOperations(caller, model),
    })),
    ...(Object.keys(TOPICS) as Topic[]).map((topic) => ({
      tag: { name: topic, "x-displayName": nameOf(topic) },
      operations: TOPICS[topic](caller),
    })),
  ];
  return groups
    .map((group) => ({ ...group, operations: group.operations.filter((one) => isOpenTo(caller, one)) }))
    .filter(({ operations }) => operations.length > 0);
}

/** The API as it is today for one caller: their models, their fields, and the operations that they may use. */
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
  for (const { tag, prefix, operations } of groups) {
    for (const operation of operations) {
      const { id, relation } = operation;
      const { method, path } = addressOf(operation);
      const written = writeOperation(operation, {
        operationId: [prefix, id, relation?.key].filter(Boolean).join("."),
        tags: [tag.name],
        summary: t(`operations.${id}`, { name: relation?.label ?? "" }),
      });
      paths[path] = { ...paths[path], [method.toLowerCase()]: written };
    }
  }

  const used = new Set(groups.flatMap(({ operations }) => operations.flatMap(parameterNames)));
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
