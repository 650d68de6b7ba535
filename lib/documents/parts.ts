import type { Direction } from "../i18n/direction";
import type { Alignment, paperSizes } from "../models/documents";

/** A document that has been filled in for one record. HTML and PDF are both drawn from this, and parse no text. */

export interface Span {
  /** A newline in it breaks the line. */
  text: string;
  bold?: boolean;
  italic?: boolean;
  struck?: boolean;
  link?: string;
  /** It comes from a record, so its direction must not affect the words around it. */
  isValue?: boolean;
  /** It is replaced by the page's number, or by the number of pages. */
  counter?: "page" | "pages";
}

export interface Paragraph {
  kind: "paragraph";
  spans: Span[];
  heading?: 1 | 2 | 3;
  align?: Alignment;
  /** How many lists and quotations it stands in. */
  indent?: number;
  /** A list item's bullet or number. */
  marker?: string;
}

export type Row = Span[][];

export interface Table {
  kind: "table";
  aligns: Alignment[];
  head?: Row;
  rows: Row[];
  totals: Row[];
}

/** Labels, each with its value beside it. */
export interface Values {
  kind: "values";
  rows: Row[];
  align?: Alignment;
}

export interface Pictures {
  kind: "pictures";
  files: { id: string; name: string }[];
  /** Of each, in millimetres. */
  width: number;
  align?: Alignment;
}

export type Part =
  Paragraph | Table | Values | Pictures | { kind: "rule" } | { kind: "sides"; sides: Part[][] };

export interface Picture {
  jpeg: Buffer;
  width: number;
  height: number;
}

export interface Printable {
  name: string;
  language: string;
  direction: Direction;
  paper: (typeof paperSizes)[number];
  landscape: boolean;
  header: Part[];
  body: Part[];
  footer: Part[];
  /** By the file's id. One that is not here is printed as its name. */
  pictures: Map<string, Picture>;
}

/** It is plain JSON, so it can be kept and drawn later. */
export type FilledDocument = Omit<Printable, "pictures">;

export function allParts(parts: Part[]): Part[] {
  return parts.flatMap((part) => (part.kind === "sides" ? allParts(part.sides.flat()) : part));
}

const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdcf\ufdf0-\ufdff\ufe70-\ufefc]/;

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** Bare digits are left to join their neighbours, so that `FV/{{year}}` stays one word. */
export function needsIsolation({ text, isValue }: Span, direction: Direction): boolean {
  return isValue === true && (direction === "rtl" ? /\D/.test(text) : hasRightToLeft(text));
}
