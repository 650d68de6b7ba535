import pino from "pino";

// Standard output belongs to commands such as `schema export`.
export const log: pino.Logger = pino({ base: null }, process.stderr);
