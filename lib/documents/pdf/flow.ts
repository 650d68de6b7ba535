import type { Paragraph, Part, Pictures, Printable, Span } from "../parts";
import type { Drawing } from "./drawing";
import { alignedX, type Box, drawLine, wrap } from "./lines";
import type { FlowItem } from "./pages";
import { COLORS, HEADING_SIZES, lineHeightOf, POINTS_PER_MM, SPACE, type TextStyle } from "./style";
import { tableFlow, valuesFlow } from "./tables";
import type { Typesetter } from "./words";

/** Turns the parts of a document into a flow of strips. */

export interface Setting {
  setter: Typesetter;
  pictures: Printable["pictures"];
  style: TextStyle;
  tallestPicture: number;
  /** For a header or a footer. */
  counters?: Record<NonNullable<Span["counter"]>, string>;
}

/** A part of a box, measured from the side at which lines start. */
function within({ direction }: Typesetter, box: Box, offset: number, width: number): Box {
  return { x: box.x + (direction === "ltr" ? offset : box.width - offset - width), width };
}

function* paragraphFlow(setting: Setting, paragraph: Paragraph, outer: Box): Generator<FlowItem> {
  const { setter, counters } = setting;
  const { heading, align, marker } = paragraph;
  const style = heading ? { size: HEADING_SIZES[heading], color: COLORS.ink, bold: true } : setting.style;
  const indent = Math.min((paragraph.indent ?? 0) * SPACE.indent, outer.width / 2);
  const box = within(setter, outer, indent, outer.width - indent);
  const spans = paragraph.spans.map((span) =>
    span.counter && counters ? { ...span, text: counters[span.counter] } : span,
  );
  const [bullet = []] = marker ? wrap(setter, setter.words([{ text: marker }], style), style, Infinity) : [];
  let before = drawLine(
    setter,
    bullet,
    style,
    within(setter, outer, indent - SPACE.indent, SPACE.indent - 4),
    "end",
  );
  for (const line of wrap(setter, setter.words(spans, style), style, box.width)) {
    const drawings = [...before, ...drawLine(setter, line, style, box, align)];
    yield { height: lineHeightOf(style), drawings, keepsWithNext: heading !== undefined };
    before = [];
  }
}

function* picturesFlow(
  setting: Setting,
  { files, width: millimetres, align }: Pictures,
  box: Box,
): Generator<FlowItem> {
  const { setter, pictures, tallestPicture } = setting;
  const wanted = Math.min(millimetres * POINTS_PER_MM, box.width);
  const sized = files.flatMap(({ id }) => {
    const picture = pictures.get(id);
    const scale = picture ? Math.min(wanted / picture.width, tallestPicture / picture.height) : 0;
    return picture ? { picture, width: picture.width * scale, height: picture.height * scale } : [];
  });
  const perRow = Math.floor((box.width + SPACE.pictures) / (wanted + SPACE.pictures)) || 1;
  for (let first = 0; first < sized.length; first += perRow) {
    const row = sized.slice(first, first + perRow);
    const width = row.reduce((sum, one) => sum + one.width + SPACE.pictures, -SPACE.pictures);
    const own = { x: alignedX(setter, box, width, align), width };
    let offset = 0;
    const drawings = row.map((one): Drawing => {
      const { x } = within(setter, own, offset, one.width);
      offset += one.width + SPACE.pictures;
      return { kind: "picture", ...one, x, y: 0 };
    });
    yield { height: Math.max(...row.map(({ height }) => height)), drawings };
    yield { gap: SPACE.pictures };
  }
  for (const { name } of files.filter(({ id }) => !pictures.has(id))) {
    yield* paragraphFlow(setting, { kind: "paragraph", spans: [{ text: name, isValue: true }], align }, box);
  }
}

function partFlow(setting: Setting, part: Part, box: Box): Iterable<FlowItem> {
  const { setter, style } = setting;
  switch (part.kind) {
    case "paragraph":
      return paragraphFlow(setting, part, box);
    case "table":
      return tableFlow(setter, part, box, style);
    case "values":
      return valuesFlow(setter, part, box, style);
    case "pictures":
      return picturesFlow(setting, part, box);
    case "rule":
      return [{ height: 0.5, drawings: [{ kind: "fill", ...box, y: 0, height: 0.5, color: COLORS.line }] }];
    case "sides": {
      const step = (box.width + SPACE.sides) / part.sides.length;
      const sides = part.sides.map((side, index) =>
        flowOf(setting, side, within(setter, box, index * step, step - SPACE.sides)),
      );
      return [{ sides }];
    }
  }
}

function gapBetween(above: Part, below: Part): number {
  const [upper, lower] = [above, below].map((part) => (part.kind === "paragraph" ? part : undefined));
  if (upper?.heading) return upper.heading === 1 ? SPACE.block : SPACE.belowHeading;
  // A line just above the title belongs to it.
  if (lower?.heading) return lower.heading === 1 && upper ? SPACE.item : SPACE.aboveHeading;
  if (upper && lower) return upper.marker && lower.marker ? SPACE.item : SPACE.block;
  return above.kind === "sides" || above.kind === "table" || below.kind === "table"
    ? SPACE.aboveHeading
    : SPACE.block;
}

export function* flowOf(setting: Setting, parts: Part[], box: Box): Generator<FlowItem> {
  for (const [index, part] of parts.entries()) {
    const above = parts[index - 1];
    if (above) yield { gap: gapBetween(above, part) };
    yield* partFlow(setting, part, box);
  }
}
