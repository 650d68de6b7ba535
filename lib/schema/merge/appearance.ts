import type { Model } from "../../models/definitions";
import { findIcon, iconForWord, icons } from "../../models/icons";
import { unknownName } from "../../models/nearest";
import { assign, type Draft } from "../draft";

interface GivenAppearance {
  icon?: string | null;
  color?: string | null;
}

export function mergeAppearance(draft: Draft, model: Model, given: GivenAppearance, path: string): void {
  const { icon, color } = given;
  assign(model, "color", color);
  if (typeof icon !== "string" || findIcon(icon)) return assign(model, "icon", icon);
  const names = icons.map(({ name }) => name);
  const params = unknownName(icon, names);
  // Someone who asks for `invoice` is better served by `receipt` than by a name with like letters.
  draft.report(`${path}.icon`, "unknown_icon", {
    ...params,
    nearest: iconForWord(icon)?.name ?? params.nearest,
  });
}
