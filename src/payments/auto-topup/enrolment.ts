import type { Card } from '../stripe/stripe-objects';
import type { Page } from './terms/terms.store';

/** Only a new page ends a pause. */
export const PAUSE_REASONS = [
  'card_declined',
  'authentication_required',
  'card_removed',
  'card_changed',
  'payment_refused',
  'refund',
  'dispute',
  'debt',
  'suspension',
  'terms_changed',
] as const;
export type PauseReason = (typeof PAUSE_REASONS)[number];

/** A wallet whose automatic top-up is on or paused. */
export interface Enrolment {
  readonly terms: Page;
  readonly card: Card;
  readonly pauseReason: PauseReason | null;
  /** A refused charge whose purchase is waiting for the gap to pass, or 0. */
  readonly refusedMicros: bigint;
}

/** A wallet's automatic purchases so far, under whichever terms. */
export interface Purchases {
  readonly nowMs: number;
  /** In this UTC month, before tax. */
  readonly monthDollars: number;
  readonly lastAtMs: number | undefined;
  /** The status of the one that is under way. */
  readonly open: 'started' | 'processing' | undefined;
}
