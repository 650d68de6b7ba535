import { usePathname } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Section } from "./navigation/navigation";
import { type Destination, isWithin, SidebarGroup } from "./sidebar-group";

interface SidebarSectionProps {
  section: Section;
  destinations: Destination[];
  isOpen: boolean;
  onToggle(): void;
  onNavigate?(): void;
}

/** A group of models under a title that folds it. Folded, it still shows the model that is open. */
export function SidebarSection({
  section,
  destinations,
  isOpen,
  onToggle,
  onNavigate,
}: SidebarSectionProps): ReactNode {
  const t = useTranslations("shell");
  const pathname = usePathname();
  const title = section.id && (section.title ?? t("moreModels"));
  const shown = destinations.filter(({ href }) => isOpen || isWithin(pathname, href));
  return (
    <div className={isOpen ? "pb-3" : "pb-0.5"}>
      {title && (
        <button type="button" aria-expanded={isOpen} className="folding-title" onClick={onToggle}>
          <span className="truncate">{title}</span>
        </button>
      )}
      {shown.length > 0 && <SidebarGroup title={title} destinations={shown} onNavigate={onNavigate} />}
    </div>
  );
}
