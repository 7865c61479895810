import { setTimeout as sleep } from 'node:timers/promises';

/** Long work rests this many times as long as it ran, and so leaves charges most of the machine. */
export const REST_PER_WORK = 3;

/** Runs a step that says whether more is left, and rests after it if so. */
export async function paced(step: () => Promise<boolean>): Promise<boolean> {
  const startMs = performance.now();
  const hasMore = await step();
  if (hasMore) await sleep((performance.now() - startMs) * REST_PER_WORK);
  return hasMore;
}
