"use client";

import type { ReactNode } from "react";
import { DesignerProvider, type Site, useDesigner } from "../designer-context";
import { FieldEditor } from "./field-editor";

interface Props {
  modelKey: string;
  onClose(): void;
}

function Editor({ modelKey, onClose }: Props): ReactNode {
  return <FieldEditor model={useDesigner().catalog.model(modelKey)} onClose={onClose} />;
}

/** The designer's field editor, over a form that stays as it is. */
export default function AddFieldDrawer({ site, ...props }: Props & { site: Site }): ReactNode {
  return (
    <DesignerProvider site={site}>
      <Editor {...props} />
    </DesignerProvider>
  );
}
