/** What `import … from "fieldhouse"` gives. docs/extending.md explains it. */

/** The file that `fieldhouse types` writes adds the site's models here. Without it, any name and value is accepted. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Models {}

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Untyped = Record<string, any>;

interface UntypedModel {
  values: Untyped;
  input: Untyped;
  children: Record<string, string>;
  actions: Record<string, Untyped>;
}

type Known = keyof Models extends never ? Record<string, UntypedModel> : Models;

export type ModelKey = keyof Known & string;

/** A record's values as they are read. */
export type Values<Model extends ModelKey = ModelKey> = Known[Model]["values"];

/** Values as they are written. A reference is an id, or a link that was read. */
export type Input<Model extends ModelKey = ModelKey> = Known[Model]["input"];

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A reference's value. It has no title if the caller may not read its record. */
export interface Link<Model extends string = string> {
  id: string;
  model: Model;
  title: string | null;
}

/** A file field's value. */
export interface FileLink {
  id: string;
  name: string;
  size: number;
  type: string;
}

/** A record's id, or anything that has one, such as a link. */
export type Id = string | { id: string };

export interface StoredRecord<Model extends ModelKey = ModelKey> {
  id: string;
  /** The key of its own subtype. */
  model: string;
  version: number;
  title: string;
  draft?: true;
  values: Values<Model>;
}

export interface ListOptions {
  /** A formula. Write it with `formula` if it holds a value. */
  filter?: string;
  search?: string;
  /** Such as `-total,name`. */
  sort?: string;
  /** 50 by default, and at most 500. */
  limit?: number;
  /** The `next` of the page before. */
  cursor?: string;
}

export interface Page<Model extends ModelKey = ModelKey> {
  items: StoredRecord<Model>[];
  next: string | null;
}

export interface ChildChanges<Model extends ModelKey = ModelKey> {
  create?: { values: Input<Model>; children?: Children<Model> }[];
  update?: { id: string; version?: number; values: Input<Model>; children?: Children<Model> }[];
  delete?: string[];
}

/** The rows to save with a record, by the name of their relation. */
export type Children<Model extends ModelKey = ModelKey> = {
  [Relation in keyof Known[Model]["children"]]?: ChildChanges<Known[Model]["children"][Relation] & ModelKey>;
};

export interface SaveOptions<Model extends ModelKey = ModelKey> {
  children?: Children<Model>;
  /** The version that the edit began at. The save is refused if someone has changed the same fields since. */
  version?: number;
}

export interface ActionResult<Model extends ModelKey = ModelKey> {
  /** Null if the action deleted it. */
  record: StoredRecord<Model> | null;
  created: Link[];
}

/** Reads and writes records. Each method rejects with a `Refusal` where the API would refuse. */
export interface Records {
  get<Model extends ModelKey>(model: Model, id: Id): Promise<StoredRecord<Model>>;
  list<Model extends ModelKey>(model: Model, options?: ListOptions): Promise<Page<Model>>;
  create<Model extends ModelKey>(
    model: Model,
    values: Input<Model>,
    options?: Pick<SaveOptions<Model>, "children">,
  ): Promise<StoredRecord<Model>>;
  update<Model extends ModelKey>(
    model: Model,
    id: Id,
    values: Input<Model>,
    options?: SaveOptions<Model>,
  ): Promise<StoredRecord<Model>>;
  delete(model: ModelKey, id: Id): Promise<void>;
  run<Model extends ModelKey, Action extends keyof Known[Model]["actions"] & string>(
    model: Model,
    id: Id,
    action: Action,
    input?: Known[Model]["actions"][Action],
  ): Promise<ActionResult<Model>>;
}

export interface Refusal extends Error {
  name: "Refusal";
  /** As in HTTP, such as 404 or 422. */
  status: number;
  errors: { path: string; code: string; message: string }[];
}

export interface User {
  id: string;
  name: string;
  email: string;
  roles: string[];
}

/** Stops the write, and shows the message at a field or else above the form. */
export interface Refuse<Field extends string = string> {
  (field: Field, message: string): never;
  (message: string): never;
}

/** What hooks and steps that run inside a write are given. */
export interface InWrite<Field extends string = string> {
  /** Null for the command line and for schedules. */
  user: User | null;
  /** Works in the write's transaction, and needs no grant. */
  records: Records;
  refuse: Refuse<Field>;
  /** Aborts when the time is up. Pass it to `fetch`. */
  signal: AbortSignal;
}

export interface BeforeSave<Model extends ModelKey = ModelKey> extends InWrite<keyof Values<Model> & string> {
  /** Null for a record that has never been stored. */
  id: string | null;
  /** The key of the record's own subtype. */
  model: string;
  /** The whole record as it would be saved. It has not been validated yet, so any value may be null. */
  values: { [Key in keyof Values<Model>]: Values<Model>[Key] | null };
  /** The values that are stored. Null for a new or restored record. */
  old: Values<Model> | null;
  draft: boolean;
}

/** The body of a webhook. */
export interface RecordEvent<Model extends ModelKey = ModelKey> {
  type: `${string}.${"create" | "update" | "delete"}`;
  timestamp: string;
  data: Omit<StoredRecord<Model>, "draft"> & {
    changes: {
      [Key in keyof Values<Model>]?: { old: Values<Model>[Key] | null; new: Values<Model>[Key] | null };
    };
    by: Link<"user"> | null;
  };
}

export interface Delivery {
  /** The same at every attempt. */
  id: string;
  signal: AbortSignal;
}

type Awaitable<Result> = Result | Promise<Result>;

export interface Hooks<Model extends ModelKey = ModelKey> {
  /** Gives the values to change, if any. */
  beforeSave?(save: BeforeSave<Model>): Awaitable<Input<Model> | undefined | void>;
  /** Runs at least once for each change that was committed. If it throws, it is tried again. */
  afterCommit?(event: RecordEvent<Model>, delivery: Delivery): unknown;
}

export interface StepCall<Model extends ModelKey = ModelKey> extends InWrite {
  record: StoredRecord<Model>;
  /** The answers to the action's `ask`. A reference is an id. */
  input: Untyped;
}

/** For each type that a custom one can build on, its values. */
export interface BaseValues {
  text: string;
  longText: string;
  markdown: string;
  email: string;
  url: string;
  integer: number;
  decimal: string;
  boolean: boolean;
  date: string;
  time: string;
  datetime: string;
  duration: number;
  textList: string[];
  json: Json;
}

export interface CustomType<Base extends keyof BaseValues = keyof BaseValues> {
  base: Base;
  /** Its name in the designer, or a map of languages to that. */
  label?: string | Record<string, string>;
  /** Gives the value to store. It is not called for an empty one. */
  parse?(
    value: BaseValues[Base],
    tools: { refuse(message: string): never },
  ): BaseValues[Base] | null | undefined | void;
  /** Gives the text that people read. */
  format?(value: BaseValues[Base]): string;
}

// Written as a method, so that a step may say which model it is for: `({ record }: StepCall<"order">) => …`.
type Step = { step(call: StepCall): unknown }["step"];

export interface Config {
  hooks?: { [Model in ModelKey]?: Hooks<Model> };
  steps?: Record<string, Step>;
  types?: Record<string, { [Base in keyof BaseValues]: CustomType<Base> }[keyof BaseValues]>;
}

/** Gives its argument back. It is there for the types. */
export function defineConfig(config: Config): Config;

/** Writes values into a formula, so that text stays text: formula`code = ${code}`. */
export function formula(
  parts: TemplateStringsArray,
  ...values: (string | number | boolean | null | { id: string })[]
): string;

export function isRefusal(error: unknown): error is Refusal;

/** A client of the HTTP API, with the rights of an API key. */
export function createClient(options: { url: string | URL; key: string }): Records;
