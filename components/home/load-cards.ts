import type { ModelView } from "@/lib/records/describe/model-view";
import type { SavedView } from "@/lib/views";
import type { HomeViews } from "@/lib/views/home";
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
  /** Those that the user's roles put on the page. */
  arranged: Card[];
  shared: Card[];
}

export async function loadCards(
  pins: Pin[],
  { arranged, others }: Omit<HomeViews, "counted">,
  modelOf: (key: string) => Promise<ModelView | undefined>,
): Promise<Cards> {
  const sourceFor = async (saved: Pin | SavedView): Promise<ChartSource | undefined> =>
    saved.chart && sourceOf(saved.chart, (await modelOf(saved.model))?.fields ?? [], saved);
  const cardsOf = (views: SavedView[]): Promise<Card[]> =>
    Promise.all(
      views.map(async (view) => ({
        name: view.name,
        href: viewAddress(view),
        source: await sourceFor(view),
      })),
    );
  return {
    pinned: await Promise.all(
      pins.map(async (pin) => ({
        name: pin.name,
        href: listAddress(pin),
        source: await sourceFor(pin),
        pin,
      })),
    ),
    arranged: await cardsOf(arranged),
    shared: await cardsOf(others),
  };
}
