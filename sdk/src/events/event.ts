import { isRecord, type Shape, string } from '../transport/shapes';

interface BalanceDetails {
  /** In open holds. It is `balance` + `held` that crosses the line. */
  held: number;
  threshold: number | null;
}

interface TopupDetails {
  /** Below 0 in a reversal. */
  credits: number;
  transaction_id: string;
  /** The Checkout Session, or the PaymentIntent of an automatic top-up. */
  stripe_session_id: string;
  product: string | null;
}

interface GrantDetails {
  /** What is left of the grant. */
  credits: number;
  expires_at: string;
}

/** What each type of event has in its `data`, beside the wallet's state. */
interface Details {
  'balance.low': BalanceDetails;
  'balance.depleted': BalanceDetails;
  'balance.recovered': BalanceDetails;
  'cap.reached': { name: string; remaining: number; resets_at: string; member: string | null };
  'topup.succeeded': TopupDetails;
  'topup.reversed': TopupDetails;
  'topup.reinstated': TopupDetails;
  'grant.expiring': GrantDetails;
  'grant.expired': GrantDetails;
  'hold.expired': { hold_id: string; feature: string; credits: number };
  'auto_topup.failed': { reason: string };
  'wallet.suspended': unknown;
  'wallet.resumed': unknown;
  /** Sent by the test of an endpoint, about no wallet, and never in the feed. */
  'endpoint.test': unknown;
}

export type EventType = Exclude<keyof Details, 'endpoint.test'>;

/** Tell them apart by `type`, and pass over a type that you do not know: a newer wallet may send it. */
export type WalletEvent<Type extends keyof Details = EventType> = {
  [Each in Type]: {
    /** The same in the feed and in every delivery, so that a repeat can be told. */
    id: string;
    type: Each;
    timestamp: string;
    data: Details[Each] & {
      user_id: string;
      balance: number;
      /** Orders one wallet's events, which may arrive out of order. */
      sequence: number;
    };
  };
}[Type];

export type DeliveredEvent = WalletEvent<keyof Details>;

export const isEvent: Shape<WalletEvent> = (value): value is WalletEvent =>
  isRecord(value) && [value.id, value.type, value.timestamp].every(string) && isRecord(value.data);
