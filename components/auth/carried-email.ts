import { useEffect, useEffectEvent } from "react";

/** Takes a typed email address to the next page. In the link, it would end up in logs and in the browser's history. */

const STORAGE_KEY = "fieldhouse:carried-email";

export function carryEmail(email = ""): void {
  sessionStorage.setItem(STORAGE_KEY, email);
}

export function useCarriedEmail(onCarried: (email: string) => void): void {
  const receive = useEffectEvent(onCarried);
  useEffect(() => {
    const email = sessionStorage.getItem(STORAGE_KEY);
    sessionStorage.removeItem(STORAGE_KEY);
    if (email) receive(email);
  }, []);
}
