import type { ModelView } from "@/lib/records/describe/model-view";
import type { SavedView } from "@/lib/views";
import type { Pin } from "@/lib/views/pins";
import { type ChartSource, sourceOf } from "../charts/source";
import { listAddress, viewAddress } from "../views/address";

export interface Card {
  name: string;
  /** The list that the chart is of. */
  href: string;
  /** Absent when a pin has lost a field that it needs. */
  source?: ChartSource;
  /** Absent for the chart of a shared view. */
  pin?: Pin;
}

export interface Cards {
  pinned: Card[];
  shared: Card[];
}

const MAX_SHARED = 8;

/** The user's pins, and the first few charts among the shared views. */
export async function loadCards(
  pins: Pin[],
  views: SavedView[],
  modelOf: (key: string) => Promise<ModelView | undefined>,
): Promise<Cards> {
  const sourceFor = async (saved: Pin | SavedView): Promise<ChartSource | undefined> =>
    saved.chart && sourceOf(saved.chart, (await modelOf(saved.model))?.fields ?? [], saved);
  const charted = views.filter(({ shared, chart }) => shared && chart).slice(0, MAX_SHARED);
  return {
    pinned: await Promise.all(
      pins.map(async (pin) => ({
        name: pin.name,
        href: listAddress(pin),
        source: await sourceFor(pin),
        pin,
      })),
    ),
    shared: await Promise.all(
      charted.map(async (view) => ({
        name: view.name,
        href: viewAddress(view),
        source: await sourceFor(view),
      })),
    ),
  };
}
