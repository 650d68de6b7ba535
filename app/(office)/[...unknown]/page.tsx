import { notFound } from "next/navigation";
import { currentViewer } from "@/app/request";

export default async function UnknownPage(): Promise<never> {
  await currentViewer();
  notFound();
}
