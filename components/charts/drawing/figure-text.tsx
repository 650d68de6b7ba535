import type { ReactNode } from "react";
import { Empty } from "../../fields/field-value";
import type { Figure } from "../figures";

export function FigureText({ figure }: { figure?: Figure }): ReactNode {
  return figure ? <bdi>{figure.text}</bdi> : <Empty />;
}
