import clsx from "clsx";
import { type LucideIcon, UserRound } from "lucide-react";
import { usePathname, useSearchParams } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import type { Appearance } from "@/lib/models/appearance";
import type { ViewLink } from "@/lib/views";
import { viewAddress } from "../views/address";
import { PlaceIcon } from "./model-icon";

export interface Destination {
  href: string;
  icon: LucideIcon | Appearance;
  label: string;
  views?: ViewLink[];
  /** Stands at the end of the row. */
  aside?: ReactNode;
}

interface RowProps {
  href: string;
  isCurrent: boolean;
  onNavigate?(): void;
  children: ReactNode;
}

export function isWithin(pathname: string, href: string): boolean {
  return pathname === href || pathname.startsWith(`${href}/`);
}

export function Row({ href, isCurrent, onNavigate, children }: RowProps): ReactNode {
  const link = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    // Not `scrollIntoView`, which may move the point that the first Tab starts from.
    const nav = link.current?.closest("[data-scrolls]");
    if (!isCurrent || !link.current || !nav) return;
    const [row, frame] = [link.current.getBoundingClientRect(), nav.getBoundingClientRect()];
    if (row.top < frame.top || row.bottom > frame.bottom) {
      nav.scrollTop += row.top - frame.top - frame.height / 2;
    }
  }, [isCurrent]);
  return (
    <a
      ref={link}
      href={href}
      onClick={onNavigate}
      aria-current={isCurrent ? "page" : undefined}
      className={clsx(
        "flex h-7.5 items-center gap-2 rounded-md px-2",
        isCurrent ? "bg-selected font-medium text-ink" : "hover:bg-hover",
      )}
    >
      {children}
    </a>
  );
}

export function SidebarGroup({
  title,
  destinations,
  onNavigate,
}: {
  title?: string;
  destinations: Destination[];
  onNavigate?(): void;
}): ReactNode {
  const t = useTranslations("views");
  const pathname = usePathname();
  const viewId = useSearchParams().get("view");
  const isOpen = ({ model, id }: ViewLink): boolean => pathname === `/m/${model}` && id === viewId;
  return (
    <ul aria-label={title} className="space-y-px">
      {destinations.map(({ href, icon, label, aside, views = [] }) => (
        <li key={href}>
          <Row
            href={href}
            isCurrent={isWithin(pathname, href) && !views.some(isOpen)}
            onNavigate={onNavigate}
          >
            <PlaceIcon icon={icon} />
            <span className="truncate">{label}</span>
            {aside}
          </Row>
          {views.length > 0 && (
            <ul
              aria-label={t("of", { model: label })}
              className="ms-4 mt-px space-y-px border-s border-edge/60 ps-1.75 text-muted"
            >
              {views.map((view) => (
                <li key={view.id}>
                  <Row href={viewAddress(view)} isCurrent={isOpen(view)} onNavigate={onNavigate}>
                    <bdi className="truncate">{view.name}</bdi>
                    {!view.shared && (
                      <UserRound className="ms-auto size-3! text-muted">
                        <title>{t("personal")}</title>
                      </UserRound>
                    )}
                  </Row>
                </li>
              ))}
            </ul>
          )}
        </li>
      ))}
    </ul>
  );
}
