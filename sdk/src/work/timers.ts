/** Runs `action` later, unless the process has nothing else to do. Gives the way to cancel it. */
export function after(delayMs: number, action: () => void): () => void {
  const timer = setTimeout(action, Math.max(delayMs, 0));
  (timer as { unref?: () => void }).unref?.();
  return () => clearTimeout(timer);
}
