import { UnavailableError } from '../failures';
import type { Statement } from '../session';

/**
 * Raise this in a release that writes anything that the one before it would misread. Its first
 * write then shuts the older releases out; see the migration that adds `guard_data_format`.
 * Release 1.0.0 wrote format 1.
 */
export const DATA_FORMAT = 3;

export const READ_FORMAT: Statement = {
  name: 'read_format',
  text: 'SELECT data_format FROM installation',
};

export function refuseNewerFormat(storedFormat: number): void {
  if (storedFormat <= DATA_FORMAT) return;
  throw new Error(
    `A newer release has written data of format ${storedFormat}, and this one would misread it: ` +
      `it knows formats up to ${DATA_FORMAT}. Run the newer release, or restore a backup`,
  );
}

/** The same for a running instance, whose callers should try another. */
export function refuseToWriteOver(storedFormat: number): void {
  try {
    refuseNewerFormat(storedFormat);
  } catch (error) {
    throw new UnavailableError(error);
  }
}
