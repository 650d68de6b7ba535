#!/usr/bin/env node
import { bootstrap } from "./bootstrap.js";
import { loadCommandLine } from "./bundle.js";

await bootstrap();
const { main } = await loadCommandLine();
await main(process.argv);
