import type { LucideIcon } from "lucide-react";
import type { Viewer } from "@/lib/auth/viewer";
import type { Appearance } from "@/lib/models/appearance";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { ViewLink } from "@/lib/views";

/** What the frame already knows, so that only records have to be asked for. */
export interface Places {
  viewer: Viewer;
  isAdministrator: boolean;
  models: ModelSummary[];
  views: ViewLink[];
}

/** One line of the palette. It either leads somewhere or does something. */
export interface Entry {
  key: string;
  group: "here" | "recent" | "places" | "actions" | "records";
  icon: LucideIcon | Appearance;
  label: string;
  /** Stands beside the label, and says what it is part of. */
  detail?: string;
  /** Other names that find it. */
  aliases?: string[];
  href?: string;
  run?(): void;
}

/** The keyboard input so far, which may be ahead of the loaded entries. */
export interface Typing {
  text: string;
  /** How far down the arrows have moved. It wraps around. */
  steps: number;
  /** Enter was pressed, and takes effect once the entries have loaded. */
  isEntered: boolean;
}
