import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { cache, type ReactNode } from "react";
import { loadSite } from "@/app/designer-site";
import { currentLocale, currentModel, currentViewer, type PageProps, permitted, single } from "@/app/request";
import { FormScreen } from "@/components/form/form-screen";
import { MOST_LINKS } from "@/components/fields/links-draft";
import { loadForm } from "@/components/form/load-form";
import { NoAccessScreen } from "@/components/shell/screens";
import { getRecord } from "@/lib/records/read";

type Props = PageProps<{ model: string; id: string }>;

const currentRecord = cache(async (model: string, id: string) =>
  permitted(getRecord(await currentViewer(), model, id, { mostLinks: MOST_LINKS })),
);

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { model, id } = await params;
  return { title: (await currentRecord(model, id))?.title };
}

export default async function RecordPage({ params, searchParams }: Props): Promise<ReactNode> {
  const { model: key, id } = await params;
  const record = await currentRecord(key, id);
  const own = record && (await currentModel(record.model));
  if (!record || !own) return <NoAccessScreen />;
  const becomes = single((await searchParams).as);
  if (becomes && !own.alternatives.some((other) => other.key === becomes)) redirect(`/m/${own.key}/${id}`);
  const model = (becomes && (await currentModel(becomes))) || own;
  const start = await loadForm(await currentViewer(), model, await currentLocale(), record);
  const lost = own.fields
    .filter((field) => !model.fields.some((kept) => kept.id === field.id))
    .map(({ label }) => label);
  return (
    <FormScreen
      key={`${model.key} ${id}`}
      model={model}
      start={start}
      lostFields={lost}
      loadSite={loadSite}
    />
  );
}
