/** Who caused a write. Every entry keeps it. */
export interface Origin {
  readonly actor: string;
  readonly requestId: string | null;
  /** The product of a product key. */
  readonly product?: string;
}

/** The holds and charges that a product key may touch. Other callers have no such limit. */
export interface Reach {
  readonly product: string;
  readonly features: readonly string[];
}

/** The origin of what no request caused: an expiry, or the demo data. */
export const SYSTEM: Origin = { actor: 'system', requestId: null };

export type Sender = Pick<Origin, 'actor' | 'product'>;

/** Whose share of the queue a write takes. Staff and `WALLET_SERVICE_KEY` count as products. */
export const productOf = ({ product, actor }: Sender): string => product ?? actor;
