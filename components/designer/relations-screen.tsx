"use client";

import type { ReactNode } from "react";
import { Diagram } from "../diagram/diagram";
import { useDesigner } from "./designer-context";
import { ModelHeader } from "./model/model-header";

export function RelationsScreen({ modelKey }: { modelKey: string }): ReactNode {
  const model = useDesigner().catalog.models.find(({ key }) => key === modelKey);
  return (
    model && (
      <>
        <ModelHeader model={model} />
        <Diagram centre={model} className="min-h-0 flex-1 p-4 md:p-6" />
      </>
    )
  );
}
