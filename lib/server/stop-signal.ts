/** Aborts when the process is asked to stop. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // Ctrl-C arrives twice under npm, which forwards it, so a repeat must not cut the shutdown short.
  for (const name of ["SIGINT", "SIGTERM"]) process.on(name, () => controller.abort());
  // Node resets an inherited "ignore", so under nohup there is no terminal, and a hangup must be ignored here.
  process.on("SIGHUP", () => process.stdout.isTTY && controller.abort());

  // npm cannot forward a kill -9, and its shell may not forward anything. The port should not stay taken.
  if (process.env.npm_lifecycle_event) {
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && controller.abort(), 250).unref();
  }
  return controller.signal;
}
