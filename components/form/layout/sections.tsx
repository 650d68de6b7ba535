import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";

/** How many sections come before the inline rows. Those at the end that only compute, such as totals, come after. */
function countAboveRows({ sections, fields }: ModelView): number {
  const computed = new Set(
    fields.flatMap(({ key, type, readOnly }) => (type === "computed" && readOnly ? key : [])),
  );
  const last = sections.findLastIndex(
    (section) => !section.label || !section.fields.every((key) => computed.has(key)),
  );
  return Math.max(last, 0) + 1;
}

export function Sections({
  model,
  rows,
  children: draw,
}: {
  model: ModelView;
  /** The record's inline rows. */
  rows?: ReactNode;
  children(field: FieldView): ReactNode;
}): ReactNode {
  const sections = model.sections.map(({ label, fields }, index) => (
    // A heading goes with its fields, when conditions hide them all.
    <section key={index} aria-label={label} className="has-[>div:empty]:hidden">
      {label && <h2 className="mb-4 border-b pb-2 text-base font-semibold">{label}</h2>}
      <div className="grid gap-x-5 gap-y-4 @lg:grid-cols-2 @4xl:grid-cols-3 @min-[88rem]:grid-cols-4">
        {fields.flatMap((key) => model.fields.filter((field) => field.key === key)).map(draw)}
      </div>
    </section>
  ));
  const above = countAboveRows(model);
  return (
    <>
      {sections.slice(0, above)}
      {rows}
      {sections.slice(above)}
    </>
  );
}
