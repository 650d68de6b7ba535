"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Copyable } from "../ui/copyable";

/** How to connect with a key that has just been made. */
export function KeyExamples({ secret }: { secret: string }): ReactNode {
  const t = useTranslations("account.keys");
  const { origin } = location;
  const server = { type: "http", url: `${origin}/api/mcp`, headers: { Authorization: `Bearer ${secret}` } };
  const examples = [
    { label: t("fromScript"), text: `curl -H "Authorization: Bearer ${secret}" ${origin}/api/v1/models` },
    { label: t("fromAgent"), text: JSON.stringify({ mcpServers: { fieldhouse: server } }, null, 2) },
  ];
  return examples.map(({ label, text }) => (
    <div key={label} className="space-y-1.5">
      <h3 className="font-medium">{label}</h3>
      <Copyable label={label} text={text} />
    </div>
  ));
}
