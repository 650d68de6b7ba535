import type { ReactNode } from "react";
import { currentModels, currentViewer } from "@/app/request";
import { Home } from "@/components/shell/home";
import { isAdministrator } from "@/lib/access/actor";
import { countRecords } from "@/lib/records/read";
import { listOpened } from "@/lib/records/recent";

export default async function HomePage(): Promise<ReactNode> {
  const viewer = await currentViewer();
  const models = (await currentModels()).filter(({ builtIn }) => !builtIn);
  const counted = await Promise.all(
    models.map(async (model) => ({ ...model, count: await countRecords(viewer, model.key) })),
  );
  return (
    <Home models={counted} opened={await listOpened(viewer)} isAdministrator={isAdministrator(viewer)} />
  );
}
