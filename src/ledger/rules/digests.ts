import { hash } from 'node:crypto';

// Stored keys are compared with these digests for ever, so neither recipe may change.

const digest = (text: string) => hash('sha256', text).slice(0, 32);

/** The command's kind is part of it: a key belongs to one operation. */
export function digestKey(kind: string, idempotencyKey: string): string {
  return digest(`${kind}\0${idempotencyKey}`);
}

/** Most requests mean what the one before them did: the same feature, and a count of 1. */
let latest = { text: '', digest: digest('') };

/** No accepted text holds a NUL, so the parts cannot run into each other. */
export function digestRequest(meaning: readonly unknown[]): string {
  const text = meaning.join('\0');
  if (text !== latest.text) latest = { text, digest: digest(text) };
  return latest.digest;
}
