export const toMicros = (credits) => Math.round(credits * 1e6);
export const toCredits = (micros) => micros / 1e6;
export const toTime = (timeMs) => new Date(timeMs).toISOString();

export const refuse = (code) => ({ code });

/**
 * The refusals that apply, if any do. The documentation does not rank them, so the server may give
 * any one. Its `effect` then happens.
 */
export function anyOf(...refusals) {
  const choices = refusals.filter(Boolean);
  return choices.length > 0 ? { choices } : undefined;
}
