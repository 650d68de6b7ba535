import { useState } from "react";
import { sameJson } from "@/lib/json";
import type { Catalog } from "@/lib/models/catalog";
import { type Model, ownFields } from "@/lib/models/definitions";
import type { ModelBlueprint } from "@/lib/schema/blueprint";
import { exportModel } from "@/lib/schema/export";
import { useDesigner } from "../designer-context";
import type { Inlines } from "./inline-list";
import { fieldOrder, readSections, type Section, writeSections } from "./sections";
import { type LayoutChange, useLayoutChange } from "./use-layout-change";

export interface FormLayout {
  change: LayoutChange;
  /** What the model sets itself, as opposed to inherited and default values. */
  own: Model["form"];
  sections: Section[];
  inlines: Inlines;
  /** Null goes back to the default. */
  setHeader(header: string[] | null): void;
  setSections(sections: Section[] | null): void;
  setInlines(inlines: Inlines | null): void;
}

type Form = NonNullable<ModelBlueprint["form"]>;

/** A model's form with what it inherits. */
function formIn(catalog: Catalog, model: Model): Form {
  const fromRoot = catalog.lineage(catalog.modelById(model.id)).toReversed();
  return Object.assign({}, ...fromRoot.map((member) => exportModel(catalog, member).form));
}

/** Only what was touched is sent, so a subtype goes on inheriting the rest. */
export function useFormLayout(model: Model): FormLayout {
  const { catalog } = useDesigner();
  const [header, setHeader] = useState<string[] | null>();
  const [sections, setSections] = useState<Section[] | null>();
  const [inlines, setInlines] = useState<Inlines | null>();

  const ownKeys = ownFields(model).map(({ key }) => key);
  const order = sections ? fieldOrder(ownKeys, sections) : ownKeys;
  const written = sections && writeSections(sections);
  const patch = {
    fields: sameJson(order, ownKeys) ? undefined : order.map((key) => ({ key })),
    form: {
      header,
      sections: sameJson(written, formIn(catalog, model).sections) ? undefined : written,
      inlines,
    },
  };
  const change = useLayoutChange(model, patch, () => {
    setHeader(undefined);
    setSections(undefined);
    setInlines(undefined);
  });

  const { after, view } = change;
  const form = formIn(after, model);
  const keys = view.fields.map(({ key }) => key);
  const planned = readSections(form.sections ?? [], keys);
  return {
    change,
    own: after.definitions.models.find(({ id }) => id === model.id)?.form,
    // The plan has the order that the rest will really have, in which inherited fields come first.
    sections: sections && sections.length > 1 ? [...sections.slice(0, -1), ...planned.slice(-1)] : planned,
    inlines: form.inlines ?? view.relations.filter(({ inline }) => inline).map(({ key }) => key),
    setHeader,
    setSections,
    setInlines,
  };
}
