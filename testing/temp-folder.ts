import { chmod, mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";

/** Open to others, so that under root the embedded database can live inside it. */
export async function tempFolder() {
  const folder = await mkdtemp(path.join(tmpdir(), "fieldhouse-test-"));
  await chmod(folder, 0o755);
  return folder;
}
