"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type CSSProperties, type ReactNode, useId, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Field } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { centredOn, type Size } from "../../../diagram/geometry";
import { useViewerLocale } from "../../../locale";
import { tintStyle } from "../../../ui/badge";
import { arrowsOf, firstState, statesInOrder } from "./arrows";
import { layOutStates } from "./layout";
import { useStateWords } from "./use-state-words";

interface StateDiagramProps {
  field: Field;
  actions: ActionBlueprint[];
  onOpen(action: ActionBlueprint): void;
}

const LETTER_WIDTH = 7;
const WIDEST = 168;

const sized = (label: string, narrowest: number, height: number): Size => ({
  width: Math.min(WIDEST, Math.max(narrowest, label.length * LETTER_WIDTH + 28)),
  height,
});

/** One field's states, and the actions between them as buttons on the arrows. */
export default function StateDiagram({ field, actions, onOpen }: StateDiagramProps): ReactNode {
  const t = useTranslations("workflow");
  const locale = useViewerLocale();
  const words = useStateWords();
  const id = useId();
  const [lit, setLit] = useState<string>();
  const found = actions.flatMap((action) => arrowsOf(action, field));
  const ordered = statesInOrder(field, found);
  const isTied = (state: (typeof ordered)[number]): boolean =>
    found.some(({ from, to }) => to === state || from.includes(state));
  const { width, height, states, arrows } = layOutStates(ordered.filter(isTied), found, {
    state: (state) => sized(words.state(field, state), 104, 36),
    arrow: ({ action }) => sized(labelOf(action, locale), 64, 28),
  });
  const card = (state: (typeof ordered)[number], style?: CSSProperties): ReactNode => (
    <li
      key={String(state)}
      title={state === firstState(field) ? t("firstState") : undefined}
      style={{ ...tintStyle(field.settings.options?.find(({ key }) => key === state)?.color), ...style }}
      className={clsx(
        "tinted flex h-9 items-center justify-center rounded-lg px-2.5 font-medium",
        style && "absolute",
        state === firstState(field) && "ring-2 ring-(--tint)",
      )}
    >
      <bdi className="truncate">{words.state(field, state)}</bdi>
    </li>
  );
  const loose = ordered.filter((state) => !isTied(state));

  return (
    <div role="group" aria-label={labelOf(field, locale)} className="space-y-4">
      {arrows.length > 0 && (
        <div className="overflow-x-auto">
          <div className="relative mx-auto" style={{ width, height }}>
            <svg aria-hidden width={width} height={height} className="overflow-visible rtl:-scale-x-100">
              {arrows.map(({ arrow, lines }, index) => (
                <g
                  key={index}
                  fill="none"
                  stroke="currentColor"
                  strokeWidth={1.25}
                  className={arrow.action.key === lit ? "text-accent" : "text-faint"}
                >
                  <marker id={id + index} orient="auto" markerUnits="userSpaceOnUse" overflow="visible">
                    <path d="M-1 0L-7 -3.5V3.5Z" fill="currentColor" strokeLinejoin="round" />
                  </marker>
                  {lines.map(({ path, hasHead }) => (
                    <path key={path} d={path} markerEnd={hasHead ? `url(#${id + index})` : undefined} />
                  ))}
                </g>
              ))}
            </svg>
            <ul>{states.map(({ state, ...box }) => card(state, centredOn(box, box)))}</ul>
            {arrows
              .toSorted((a, b) => a.y - b.y || a.x - b.x)
              .map(({ arrow, ...box }) => (
                <button
                  key={`${arrow.action.key} ${arrow.to}`}
                  type="button"
                  aria-label={`${labelOf(arrow.action, locale)}: ${words.arrow(field, arrow)}`}
                  title={labelOf(arrow.action, locale)}
                  style={centredOn(box, box)}
                  className="absolute flex items-center justify-center rounded-full border border-edge bg-raised px-2.5 text-xs font-medium hover:border-accent hover:text-accent"
                  onClick={() => onOpen(arrow.action)}
                  onPointerEnter={() => setLit(arrow.action.key)}
                  onPointerLeave={() => setLit(undefined)}
                  onFocus={() => setLit(arrow.action.key)}
                  onBlur={() => setLit(undefined)}
                >
                  <bdi className="truncate">{labelOf(arrow.action, locale)}</bdi>
                </button>
              ))}
          </div>
        </div>
      )}
      {loose.length > 0 && (
        <div className="space-y-2">
          <p className="text-xs text-muted">{t("looseStates")}</p>
          <ul className="flex flex-wrap gap-2">{loose.map((state) => card(state))}</ul>
        </div>
      )}
    </div>
  );
}
