import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentModels, currentViewer, type PageProps, single } from "@/app/request";
import { NoAccessScreen } from "@/components/shell/screens";
import { TrashScreen } from "@/components/trash/trash-screen";
import { Refusal } from "@/lib/problems";
import { listTrash } from "@/lib/records/operations/trash";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("trash"))("title") };
}

export default async function TrashPage({ searchParams }: PageProps): Promise<ReactNode> {
  const models = (await currentModels()).filter(({ actions, table }) => actions.includes("delete") && !table);
  if (models.length === 0) return <NoAccessScreen />;
  const { model, cursor } = await searchParams;
  const trash = await listTrash(await currentViewer(), {
    model: single(model),
    cursor: single(cursor),
  }).catch(
    // An address that names a model or a page that is no more leads to the whole trash.
    (error: unknown) =>
      error instanceof Refusal && (model || cursor) ? redirect("/trash") : Promise.reject(error),
  );
  return <TrashScreen trash={trash} models={models} />;
}
