import { refusal } from "../../problems";
import type { BulkAction } from "./targets";

/** What an undo needs to find a bulk change among the old versions. Nothing else is stored about the change. */
export interface Receipt {
  action: BulkAction;
  operation: string;
  moment: string;
  /** The version of the definitions under which it was made. */
  definitions: number;
  /** The keys of the many-to-many fields that it set. */
  links: string[];
}

const FORM =
  /^(update|delete)\.([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\.(\d{1,14})\.(\d{1,9})((?:\.\w+)*)$/;

export function writeReceipt({ action, operation, moment, definitions, links }: Receipt): string {
  return [action, operation, Date.parse(moment), definitions, ...links].join(".");
}

export function readReceipt(text: string): Receipt {
  const [, action, operation, time, definitions, links = ""] = FORM.exec(text) ?? [];
  if (!operation) throw refusal(404, "nothing_to_undo");
  const moment = new Date(Number(time)).toISOString();
  return {
    action: action as BulkAction,
    operation,
    moment,
    definitions: Number(definitions),
    links: links.split(".").slice(1),
  };
}
