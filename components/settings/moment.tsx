"use client";

import type { ReactNode } from "react";
import { datetime } from "@/lib/fields/datetime";
import { useViewerLocale } from "../locale";

export function Moment({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{datetime.format(at, {}, useViewerLocale())}</time>;
}
