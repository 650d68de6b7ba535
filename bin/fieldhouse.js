#!/usr/bin/env node
import { bootstrap } from "./bootstrap.js";

await bootstrap();
const { main } = await import("./cli.js");
await main(process.argv);
