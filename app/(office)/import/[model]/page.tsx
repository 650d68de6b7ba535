import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentModel, currentModels, type PageProps } from "@/app/request";
import { ImportScreen } from "@/components/import/import-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import type { ModelView } from "@/lib/records/describe/model-view";

type Props = PageProps<{ model: string }>;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const model = await currentModel((await params).model);
  return { title: model && `${(await getTranslations("importing"))("title")} · ${model.plural}` };
}

async function targetsOf({ fields, subtypeFields }: ModelView): Promise<ModelView[]> {
  const keys = [...fields, ...subtypeFields].flatMap(({ targets }) => targets.map(({ key }) => key));
  const known = (await currentModels()).filter(({ key }) => keys.includes(key));
  return (await Promise.all(known.map(({ key }) => currentModel(key)))).flatMap((target) => target ?? []);
}

export default async function ImportPage({ params }: Props): Promise<ReactNode> {
  const model = await currentModel((await params).model);
  if (!model?.actions.includes("import")) return <NoAccessScreen />;
  return <ImportScreen key={model.key} into={{ model, targets: await targetsOf(model) }} />;
}
