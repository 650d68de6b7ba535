import { useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import type { Schema } from "@/lib/openapi/schema";
import { Badge } from "../ui/badge";
import { TypeName } from "./type-name";

export interface Property {
  name: string;
  schema: Schema;
  required?: boolean;
  description?: string;
}

/** The objects that are written out in a schema: itself, its alternatives, or what it is a list or a map of. */
function objectsIn(schema: Schema): Property[][] {
  const { properties, required, anyOf, items, additionalProperties: others } = schema;
  if (!properties) {
    return (anyOf ?? [items, others]).flatMap((part) => (typeof part === "object" ? objectsIn(part) : []));
  }
  const listed = Object.entries(properties).map(([name, part]) => ({
    name,
    schema: part,
    required: required?.includes(name),
    description: part.description,
  }));
  return listed.length > 0 ? [listed] : [];
}

export function PropertyList({ properties }: { properties: Property[] }): ReactNode {
  const t = useTranslations("reference");
  return (
    <dl className="divide-y rounded-md border">
      {properties.map(({ name, schema, required, description }) => (
        <div key={name} className="space-y-0.5 px-3 py-1.5">
          <dt className="flex flex-wrap items-baseline gap-x-2">
            <code dir="ltr" className="text-xs font-semibold wrap-anywhere">
              {name}
            </code>
            <TypeName schema={schema} />
            {required && <span className="text-xs text-warning">{t("required")}</span>}
            {schema.readOnly && <Badge>{t("readOnly")}</Badge>}
            {schema.title && <bdi className="ms-auto wrap-anywhere text-muted">{schema.title}</bdi>}
          </dt>
          <dd className="space-y-1.5 wrap-anywhere text-muted *:last:mb-1 [&_dl]:text-ink">
            {description && <p>{description}</p>}
            <Objects schema={schema} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Objects({ schema }: { schema: Schema }): ReactNode {
  const t = useTranslations("reference");
  return objectsIn(schema).map((properties, index) => (
    <Fragment key={index}>
      {index > 0 && <p className="text-xs text-muted">{t("or")}</p>}
      <PropertyList properties={properties} />
    </Fragment>
  ));
}

/** A schema in full, down to the named ones in it. */
export function Shape({ schema }: { schema: Schema }): ReactNode {
  const isOnlyObjects = (schema.anyOf ?? [schema]).every(
    (one) => one.properties && objectsIn(one).length > 0,
  );
  return (
    <div className="space-y-1.5">
      {!isOnlyObjects && <TypeName schema={schema} />}
      <Objects schema={schema} />
    </div>
  );
}
