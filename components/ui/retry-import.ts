/** Fired on the window when an import first fails. */
export const IMPORT_STALLED = "fieldhouse:stalled";
const PAUSE_MS = 1_500;

/**
 * For `dynamic(() => retryImport(() => import(…)))`. Code that fails to load would put the error page in place of
 * the screen, and of all that is typed in it. This waits for the connection to come back instead.
 */
export async function retryImport<Module>(load: () => Promise<Module>): Promise<Module> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await load();
    } catch (error) {
      if (typeof window === "undefined" || (error as Error).name !== "ChunkLoadError") throw error;
      if (attempt === 1) dispatchEvent(new Event(IMPORT_STALLED));
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
  }
}
