"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { MenuPicker } from "../../conditions/menu-picker";
import type { Scope } from "../../conditions/scope";
import { usePathMenu } from "../../conditions/use-path-menu";
import { writePath } from "../../conditions/write-condition";

export function FieldInserter({ scope, onPick }: { scope: Scope; onPick(name: string): void }): ReactNode {
  const label = useTranslations("designer")("insertField");
  const pathMenu = usePathMenu(scope);
  return (
    <MenuPicker
      isLink
      label={label}
      text={label}
      menu={() => pathMenu({ accepts: () => true, onPick: (path) => onPick(writePath(path)) })}
    />
  );
}
