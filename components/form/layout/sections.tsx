import type { ReactNode } from "react";
import type { FieldView, ModelView } from "@/lib/records/describe/model-view";

export function Sections({
  model,
  children: draw,
}: {
  model: ModelView;
  children(field: FieldView): ReactNode;
}): ReactNode {
  return model.sections.map(({ label, fields }, index) => (
    <section key={index} aria-label={label}>
      {label && <h2 className="mb-4 border-b pb-2 text-base font-semibold">{label}</h2>}
      <div className="grid gap-x-5 gap-y-4 @lg:grid-cols-2 @4xl:grid-cols-3 @min-[88rem]:grid-cols-4">
        {fields.flatMap((key) => model.fields.filter((field) => field.key === key)).map(draw)}
      </div>
    </section>
  ));
}
