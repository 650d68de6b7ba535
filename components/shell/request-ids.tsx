"use client";

import { usePathname } from "next/navigation";
import { createContext, type ReactNode, use, useEffect, useState } from "react";
import { REQUEST_ID_TIMING } from "@/lib/request-headers";

const RequestIdContext = createContext<string | undefined>(undefined);

/** The id of the request that gave the page on the screen. */
export function useRequestId(): string | undefined {
  return use(RequestIdContext);
}

/**
 * The root layout knows only the request for the document. The ids of the router's later requests are read from their
 * `Server-Timing`, which a browser may withhold on plain HTTP.
 */
export function RequestIds({
  first,
  children,
}: {
  first: string | undefined;
  children: ReactNode;
}): ReactNode {
  const pathname = usePathname();
  const [latest, setLatest] = useState({ pathname, id: first });
  useEffect(() => {
    const observer = new PerformanceObserver((entries) => {
      for (const { name, serverTiming } of entries.getEntries() as PerformanceResourceTiming[]) {
        const { pathname, searchParams } = new URL(name);
        if (!searchParams.has("_rsc")) continue;
        setLatest({
          pathname,
          id: serverTiming?.find(({ name }) => name === REQUEST_ID_TIMING)?.description,
        });
      }
    });
    observer.observe({ type: "resource" });
    return () => observer.disconnect();
  }, []);
  return (
    <RequestIdContext value={latest.pathname === pathname ? latest.id : undefined}>
      {children}
    </RequestIdContext>
  );
}
