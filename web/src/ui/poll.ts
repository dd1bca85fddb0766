const MILLISECONDS = 3_000;

/** Calls `refresh` now and then, for a list that another page or program may change. */
export function poll(refresh: () => Promise<unknown>): void {
  // A lost server has a notice of its own, and the list stays as it was.
  const run = () => document.hidden || refresh().catch(() => {});
  run();
  setInterval(run, MILLISECONDS);
  addEventListener("focus", run);
}
