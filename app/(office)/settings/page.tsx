import { redirect } from "next/navigation";
import { currentViewer } from "@/app/request";

export default async function SettingsPage(): Promise<never> {
  await currentViewer();
  redirect("/settings/models");
}
