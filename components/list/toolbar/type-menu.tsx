"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { followLink } from "../../ui/follow-link";
import { Button } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";

/** Asks which subtype a new record should be. */
export default function TypeMenu({ types, label }: { types: ModelSummary[]; label: string }): ReactNode {
  return (
    <Menu
      trigger={
        <Button variant="primary" icon={Plus} aria-keyshortcuts="C">
          {label}
        </Button>
      }
    >
      {types.map((type) => (
        <MenuItem key={type.key} icon={Plus} onClick={() => followLink(`/m/${type.key}/new`)}>
          {type.label}
        </MenuItem>
      ))}
    </Menu>
  );
}
