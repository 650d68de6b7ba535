import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordLink } from "@/lib/problems";
import { withParameters } from "../../addresses";
import { returnToList } from "../../list/controller/list-address";
import type { RecordPanel } from "../../list/controller/use-record-panel";
import { expectReturn } from "../../list/place/rows";
import type { Stop } from "../../list/place/trail";

/** The address that closing a record leads to, where its row then gets the focus. */
export function closeRecord(model: ModelView, { id }: Pick<RecordLink, "id">, panel?: RecordPanel): string {
  if (!panel) return returnToList(model, { id });
  const address = panel.addressOf(null);
  expectReturn(address, { id });
  return address;
}

/** The list follows to the page that has the record. */
export function addressInPanel(panel: RecordPanel, { id, cursor }: Stop): string {
  return withParameters(panel.addressOf(id), { cursor });
}
