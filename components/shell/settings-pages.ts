import {
  Activity,
  Blocks,
  Database,
  Gauge,
  Globe,
  History,
  Languages,
  Mail,
  Send,
  Server,
  Shield,
  Users,
  Webhook,
  Zap,
} from "lucide-react";

/** The pages under `/settings`, in the sidebar's order. Each is named by its message in `settingsPages`. */
export const settingsPages = [
  { name: "models", icon: Blocks },
  { name: "labels", icon: Languages },
  { name: "tables", icon: Database },
  { name: "users", icon: Users },
  { name: "roles", icon: Shield },
  { name: "site", icon: Globe },
  { name: "mail", icon: Mail },
  { name: "webhooks", icon: Webhook },
  { name: "runs", icon: Zap },
  { name: "deliveries", icon: Send },
  { name: "changes", icon: History },
  { name: "jobs", icon: Activity },
  { name: "indexes", icon: Gauge },
  { name: "system", icon: Server },
] as const;
