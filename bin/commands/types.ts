import { writeFile } from "node:fs/promises";
import { operator } from "../../lib/access/actor";
import { typingsOf } from "../../lib/extensions/typings";
import { getCatalog } from "../../lib/schema/apply";
import { typedPath, withSite } from "../terminal";

export async function typesCommand({ output }: { output?: string }): Promise<void> {
  const text = typingsOf(await withSite(() => getCatalog(operator)));
  if (output) await writeFile(typedPath(output), text);
  else process.stdout.write(text);
}
