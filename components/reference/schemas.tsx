import type { ReactNode } from "react";
import type { Schema } from "@/lib/openapi/schema";
import { schemaAnchor } from "./addresses";
import { Shape } from "./properties";

export function Schemas({ schemas }: { schemas: [name: string, schema: Schema][] }): ReactNode {
  return schemas.map(([name, schema]) => (
    <div key={name} id={schemaAnchor(name)} className="scroll-mt-4 space-y-1.5 pt-2">
      <h3 className="font-semibold">
        <code dir="ltr" className="wrap-anywhere">
          {name}
        </code>
      </h3>
      <Shape schema={schema} />
    </div>
  ));
}
