import type { Schema } from "./schema";

/** As much of OpenAPI 3.1 as Fieldhouse writes. */

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

export interface Parameter {
  name: string;
  in: "path" | "query" | "header";
  description?: string;
  required?: boolean;
  schema: Schema;
}

export interface Pointer {
  $ref: string;
}

export type Media = Record<string, { schema: Schema }>;

export interface Answer {
  description: string;
  content?: Media;
}

type Security = Record<string, []>[];

export interface OperationObject {
  operationId: string;
  tags: [string];
  summary: string;
  security?: Security;
  parameters: (Parameter | Pointer)[];
  requestBody?: { required: boolean; content: Media };
  responses: Record<string, Answer | Pointer>;
}

export interface Tag {
  /** A model's key, or else a capitalised word, which no key is. */
  name: string;
  "x-displayName": string;
  description?: string;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: [{ url: string }];
  security: Security;
  tags: Tag[];
  paths: Record<string, Partial<Record<Lowercase<Method>, OperationObject>>>;
  components: {
    schemas: Record<string, Schema>;
    parameters: Record<string, Parameter>;
    responses: Record<string, Answer>;
    securitySchemes: Record<string, object>;
  };
}
