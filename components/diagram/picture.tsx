"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { labelOf } from "@/lib/i18n/text";
import { appearanceOf } from "@/lib/models/appearance";
import type { Model } from "@/lib/models/definitions";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { ModelIcon } from "../shell/model-icon";
import { CARD, centredOn } from "./geometry";
import { touches } from "./graph";
import type { Measure } from "./island-layout";
import type { Layout } from "./layout";
import { TieLine } from "./tie-line";

interface PictureProps {
  layout: Layout;
  measure: Measure;
  /** The model that the picture is about. */
  centre?: Model;
  /** It and its neighbours stand out from the rest. */
  lit?: Model;
  addressOf(model: Model): string;
  onPoint(model: Model | undefined): void;
}

function CardFace({ model }: { model: Model }): ReactNode {
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const { table, abstract, fields } = model;
  return (
    <>
      <ModelIcon model={appearanceOf(catalog.lineage(model))} className="in-data-dimmed:text-faint" />
      <span className="min-w-0">
        <span
          dir="auto"
          className="block w-fit max-w-full truncate font-medium text-ink in-data-dimmed:text-muted"
        >
          {labelOf(model, locale)}
        </span>{" "}
        <span dir="auto" className="block w-fit max-w-full truncate text-xs text-muted">
          {table
            ? `${table.schema}.${table.name}`
            : abstract
              ? t("abstract")
              : t("fieldCount", { count: fields.length })}
        </span>
      </span>
    </>
  );
}

/** The cards are links in the page, laid over the lines. */
export function Picture({ layout, measure, centre, lit, addressOf, onPoint }: PictureProps): ReactNode {
  const locale = useViewerLocale();
  return layout.islands.map(({ x, y, width, height, cards, lines }) => {
    const litTies = lines.map(({ tie }) => tie).filter((tie) => lit && touches(tie, lit));
    const isNear = (model: Model): boolean =>
      model.id === lit?.id || litTies.some((tie) => touches(tie, model));
    return (
      <div
        key={cards[0]?.model.id}
        className="absolute"
        style={{ insetInlineStart: x, top: y, width, height }}
      >
        <svg aria-hidden width={width} height={height} className="overflow-visible">
          {lines.map(({ tie, path }) => (
            <TieLine
              key={tie.id}
              kind={tie.kind}
              path={path}
              className={litTies.includes(tie) ? "text-accent" : clsx("text-faint", lit && "opacity-25")}
            />
          ))}
        </svg>
        {lines.map(
          ({ tie, caption }) =>
            tie.field &&
            (!lit || litTies.includes(tie)) && (
              <span
                key={tie.id}
                aria-hidden
                className="absolute flex justify-center"
                style={centredOn(caption, measure(tie))}
              >
                <span
                  dir="auto"
                  className={clsx("truncate bg-panel px-0.5 text-xs", lit ? "text-accent" : "text-muted")}
                >
                  {labelOf(tie.field, locale)}
                </span>
              </span>
            ),
        )}
        {cards.map(({ model, ...middle }) => (
          <a
            key={model.id}
            href={addressOf(model)}
            title={labelOf(model, locale)}
            aria-current={model === centre ? "page" : undefined}
            data-model={model.key}
            data-dimmed={(lit && !isNear(model)) || undefined}
            style={centredOn(middle, CARD)}
            className={clsx(
              "absolute flex items-center gap-2 rounded-lg border px-2.5 transition-colors",
              "data-dimmed:border-line data-dimmed:bg-panel",
              model.id === (lit ?? centre)?.id ? "bg-accent-soft" : "bg-raised",
              isNear(model) || model === centre ? "border-accent" : "border-edge",
              model.abstract && "border-dashed",
            )}
            onPointerEnter={() => onPoint(model)}
            onPointerLeave={() => onPoint(undefined)}
            onFocus={() => onPoint(model)}
            onBlur={() => onPoint(undefined)}
          >
            <CardFace model={model} />
          </a>
        ))}
      </div>
    );
  });
}
