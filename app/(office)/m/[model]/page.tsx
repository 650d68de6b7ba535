import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentModel, currentViewer, type PageProps, single } from "@/app/request";
import { recordAddress } from "@/components/addresses";
import { forList } from "@/components/list/columns";
import { ListScreen } from "@/components/list/list-screen";
import { loadList } from "@/components/list/load-list";
import { NoAccessScreen } from "@/components/shell/screens";
import { listRecords } from "@/lib/records/read";

type Props = PageProps<{ model: string }>;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await currentModel((await params).model))?.plural };
}

export default async function ListPage({ params, searchParams }: Props): Promise<ReactNode> {
  const viewer = await currentViewer();
  const model = await currentModel((await params).model);
  if (!model) return <NoAccessScreen />;
  if (model.singleton) {
    const {
      items: [only],
    } = await listRecords(viewer, model.key, { fields: [], limit: 1 });
    redirect(only ? recordAddress(only) : `/m/${model.key}/new`);
  }
  const query = await searchParams;
  const listed = forList(model, (await getTranslations("list"))("type"));
  const list = await loadList(viewer, listed, await currentLocale(), (name) => single(query[name]));
  return <ListScreen key={model.key} model={listed} {...list} />;
}
