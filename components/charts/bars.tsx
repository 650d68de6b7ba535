import { scaleLinear } from "d3-scale";
import type { ReactNode } from "react";
import { tintStyle } from "../ui/badge";
import { FigureText } from "./figure-text";
import type { Mark } from "./use-marks";

/** The bars are horizontal, so that long names fit. Each is a link, with its name and figure as text. */
export function Bars({ title, marks }: { title: string; marks: Mark[] }): ReactNode {
  const amounts = marks.map(({ figure }) => figure?.amount ?? 0);
  const along = scaleLinear([Math.min(0, ...amounts), Math.max(0, ...amounts)], [0, 100]);
  return (
    <ul aria-label={title} className="-mx-2 grid grid-cols-[fit-content(40%)_1fr_auto]">
      {marks.map(({ label, color, figure, href = "" }) => {
        const [zero, tip] = [along(0), along(figure?.amount ?? 0)];
        return (
          <li key={href} className="col-span-full grid grid-cols-subgrid">
            <a
              href={href}
              className="col-span-full grid h-7 grid-cols-subgrid items-center gap-3 rounded-md px-2 -outline-offset-2 hover:bg-hover"
            >
              <span title={label} className="truncate">
                {label}
              </span>{" "}
              <span>
                <span
                  style={{
                    ...(color && tintStyle(color)),
                    marginInlineStart: `${Math.min(zero, tip)}%`,
                    inlineSize: `${Math.abs(tip - zero)}%`,
                  }}
                  className="block h-3.5 min-w-0.5 rounded-xs bg-(--tint,var(--color-accent-solid)) forced-color-adjust-none"
                />
              </span>
              <span className="text-end tabular-nums">
                <FigureText figure={figure} />
              </span>
            </a>
          </li>
        );
      })}
    </ul>
  );
}
