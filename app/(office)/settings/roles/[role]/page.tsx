import type { ReactNode } from "react";
import { currentViewer, type PageProps } from "@/app/request";
import { RoleScreen } from "@/components/roles/role-screen";

export { generateMetadata } from "../page";

export default async function RolePage({ params }: PageProps<{ role: string }>): Promise<ReactNode> {
  await currentViewer();
  return <RoleScreen roleKey={(await params).role} />;
}
