import {
  CalendarDays,
  ChartGantt,
  Kanban,
  LayoutGrid,
  ListTree,
  type LucideIcon,
  Table2,
} from "lucide-react";
import dynamic from "next/dynamic";
import type { ComponentType } from "react";
import type { LayoutType } from "@/lib/models/layouts";
import { retryImport } from "../../ui/retry-import";
import type { LayoutProps } from "./layout";
import { Placeholder } from "./time/placeholder";

interface LayoutEntry {
  icon: LucideIcon;
  /** Loaded on demand. The table's is for a grouped one, since the plain table comes with the screen. */
  Component: ComponentType<LayoutProps>;
}

/** Which fields fit each layout is in `lib/models/layouts.ts`, and which of them are suggested in `suggest.ts`. */
export const LAYOUTS: Record<LayoutType, LayoutEntry> = {
  table: {
    icon: Table2,
    Component: dynamic(() => retryImport(() => import("./groups/grouped-table"))),
  },
  board: {
    icon: Kanban,
    Component: dynamic(() => retryImport(() => import("./board/board-layout"))),
  },
  calendar: {
    icon: CalendarDays,
    Component: dynamic(() => retryImport(() => import("./calendar/calendar-layout")), {
      ssr: false,
      loading: Placeholder,
    }),
  },
  timeline: {
    icon: ChartGantt,
    Component: dynamic(() => retryImport(() => import("./timeline/timeline-layout")), {
      ssr: false,
      loading: Placeholder,
    }),
  },
  gallery: {
    icon: LayoutGrid,
    Component: dynamic(() => retryImport(() => import("./gallery/gallery-layout"))),
  },
  tree: {
    icon: ListTree,
    Component: dynamic(() => retryImport(() => import("./tree/tree-layout"))),
  },
};
