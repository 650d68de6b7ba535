import type { Rights } from "../access/rights";
import type { Viewer } from "../auth/viewer";
import type { Locale } from "../i18n/locale";
import type { Method } from "./document";
import type { ModelShapes } from "./model-shapes";
import type { ParameterName, Words } from "./parameters";
import type { Schema } from "./schema";

/** For whom the document is written. */
export interface Caller {
  viewer: Viewer;
  rights: Rights;
  locale: Locale;
  shapes: ModelShapes;
}

/** JSON of some schema, or other content by its media type. */
export type Content = Schema | { media: Record<string, Schema> };

/** One method of one route, as it is declared. */
export interface Endpoint {
  /** Also the key of its summary among the messages. */
  id: keyof Words["operations"];
  /** The path is under `/api/v1`, unless it starts with `/api`. */
  route: `${Method} /${string}`;
  /** False leaves it out, since the caller may not use it. */
  when?: boolean;
  /** Without it, a key or a session will do. */
  needs?: "nothing" | "session";
  /** Whatever its method, and so it is open to someone who is viewing the site as a user. */
  storesNothing?: boolean;
  /** What a part of the path can be, where it is not any string. With nothing to choose from, it is left out. */
  choices?: Record<string, string[]>;
  parameters?: ParameterName[];
  body?: Content;
  isBodyOptional?: boolean;
  /** By status. Null is an answer with no body. */
  answers: Record<number, Content | null>;
  /** For an endpoint on one relation: its key, and the name of the records that it leads to. */
  relation?: { key: string; label: string };
}
