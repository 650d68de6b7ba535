import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { loadSite } from "@/app/designer-site";
import { currentLocale, currentModel, currentViewer, type PageProps, single } from "@/app/request";
import { FormScreen } from "@/components/form/form-screen";
import { loadNewForm } from "@/components/form/load-form";
import { pack } from "@/components/packed";
import { NoAccessScreen } from "@/components/shell/screens";
import { countRecords } from "@/lib/records/read";
import { valueOf } from "@/lib/records/record";
import { formTrouble } from "../form-trouble";

type Props = PageProps<{ model: string }>;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const model = await currentModel((await params).model);
  return { title: model && `${(await getTranslations("form"))("newRecord")} · ${model.plural}` };
}

export default async function NewRecordPage({ params, searchParams }: Props): Promise<ReactNode> {
  const viewer = await currentViewer();
  const model = await currentModel((await params).model);
  // Its list says why nothing can be added.
  if (model?.table?.readOnly) redirect(`/m/${model.key}`);
  if (!model?.actions.includes("create")) return <NoAccessScreen />;
  if (model.singleton && (await countRecords(viewer, model.key))?.value) redirect(`/m/${model.key}`);
  const query = await searchParams;
  return loadNewForm(viewer, model, await currentLocale(), (key) => single(valueOf(query, key))).then(
    (start) => <FormScreen packed={pack({ model, start })} loadSite={loadSite} />,
    (error) => formTrouble(model.key, error),
  );
}
