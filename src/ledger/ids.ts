import { randomBytes, randomInt } from 'node:crypto';

type Prefix = 'txn' | 'hold';

/** Where an id points. */
export interface Place {
  /** Random, and the same for all of a wallet's ids. */
  readonly reference: string;
  /** The entry's number within the wallet. */
  readonly sequence: number;
  /**
   * Random, and drawn anew for each commit. A restored backup or a failover can issue a sequence
   * again, and the tag tells the two entries apart. Entries written by 1.0.0 have none.
   */
  readonly tag?: number;
}

const ID = /^(txn|hold)_([0-9a-f]{20})([1-9]\d{0,14})(?:x([1-9a-z][0-9a-z]{0,9}))?$/;

export const newReference = (): string => randomBytes(10).toString('hex');

export const newTag = (): number => randomInt(1, 2 ** 48);

/** The entries of one commit share their tag, and base 36 is slow. */
let latest = { tag: 0, text: '' };

function formatTag(tag: number): string {
  if (tag !== latest.tag) latest = { tag, text: `x${tag.toString(36)}` };
  return latest.text;
}

export function formatId(
  prefix: Prefix,
  reference: string,
  sequence: number | string,
  tag: number | string | null | undefined,
): string {
  return `${prefix}_${reference}${sequence}${tag ? formatTag(Number(tag)) : ''}`;
}

export function parseId(prefix: Prefix, id: string): Place | undefined {
  const [, found, reference, sequence, tag] = ID.exec(id) ?? [];
  if (found !== prefix || !reference) return undefined;
  return { reference, sequence: Number(sequence), tag: tag ? parseInt(tag, 36) : undefined };
}
