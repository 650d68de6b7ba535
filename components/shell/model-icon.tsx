import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Appearance } from "@/lib/models/appearance";
import { tintStyle } from "../ui/badge";

/** A model's icon in its colour. It is decoration, so the model's name must stand beside it. */
export function ModelIcon({ model, className }: { model: Appearance; className?: string }): ReactNode {
  return (
    <svg aria-hidden className={clsx("model-icon", className)} style={tintStyle(model.color)}>
      <use href={`/icons#${model.icon}`} />
    </svg>
  );
}

/** For a list that mixes models with other places. */
export function PlaceIcon({ icon: Icon }: { icon: LucideIcon | Appearance }): ReactNode {
  return "color" in Icon ? <ModelIcon model={Icon} /> : <Icon className="text-muted" />;
}
