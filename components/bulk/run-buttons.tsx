"use client";

import { ChevronUp, Play } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ActionView } from "@/lib/records/describe/action-view";
import { splitOverflow } from "../actions/overflow";
import { useOffers } from "../palette/offered";
import { Button } from "../ui/button";
import { Menu, MenuItem } from "../ui/menu";

interface RunButtonsProps {
  actions: ActionView[];
  /** Says what is selected. */
  summary: string;
  onChoose(action: ActionView): void;
}

/** The model's own actions for a selection, in the bulk bar and in the palette. */
export default function RunButtons({ actions, summary, onChoose }: RunButtonsProps): ReactNode {
  const t = useTranslations("form");
  useOffers(
    actions.map((action) => ({
      icon: Play,
      label: action.label,
      detail: summary,
      run: () => onChoose(action),
    })),
  );
  const { buttons, rest } = splitOverflow(actions);
  return (
    <>
      {buttons.map((action) => (
        <Button key={action.key} icon={Play} className="max-w-64" onClick={() => onChoose(action)}>
          <span className="truncate">{action.label}</span>
        </Button>
      ))}
      {rest.length > 0 && (
        <Menu
          trigger={
            <Button>
              {t("otherActions")}
              <ChevronUp className="-me-1 text-muted" />
            </Button>
          }
        >
          {rest.map((action) => (
            <MenuItem key={action.key} icon={Play} onClick={() => onChoose(action)}>
              {action.label}
            </MenuItem>
          ))}
        </Menu>
      )}
    </>
  );
}
