"use client";

import { ChevronDown, ChevronUp } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { Stop } from "../../list/place/trail";
import { IconButton } from "../../ui/button";
import { IconLink } from "../../ui/icon-link";
import { useNeighbours } from "./use-neighbours";

const MOVES = [
  { direction: "previous", icon: ChevronUp, shortcut: "K" },
  { direction: "next", icon: ChevronDown, shortcut: "J" },
] as const;

interface NeighbourLinksProps {
  model: ModelView;
  id: string;
  addressOf(stop: Stop): string;
}

/** Previous and next. They are links, so unsaved changes are guarded as with any other. */
export function NeighbourLinks({ model, id, addressOf }: NeighbourLinksProps): ReactNode {
  const t = useTranslations("form.neighbours");
  const neighbours = useNeighbours(model, id);
  return (
    neighbours && (
      <div className="flex">
        {MOVES.map(({ direction, icon, shortcut }) => {
          const stop = neighbours[direction];
          return stop ? (
            <IconLink
              key={direction}
              icon={icon}
              label={t(direction)}
              href={addressOf(stop)}
              aria-keyshortcuts={shortcut}
            />
          ) : (
            <IconButton key={direction} icon={icon} label={t(direction)} disabled />
          );
        })}
      </div>
    )
  );
}
