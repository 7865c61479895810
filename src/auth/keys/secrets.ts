import { hash, timingSafeEqual } from 'node:crypto';

export const digestSecret = (secret: string): string => hash('sha256', secret);

/** Secrets from the settings. Comparing digests takes the same time whatever was sent. */
export class Secrets {
  private readonly digests: readonly Buffer[];

  constructor(secrets: readonly string[]) {
    this.digests = secrets.map((secret) => Buffer.from(digestSecret(secret), 'hex'));
  }

  /** The position of the secret with this digest, or -1. */
  indexOf(digest: string): number {
    const given = Buffer.from(digest, 'hex');
    return this.digests.findIndex((known) => timingSafeEqual(known, given));
  }
}
