export const EVENT_TYPES = [
  'balance.low',
  'balance.depleted',
  'balance.recovered',
  'cap.reached',
  'topup.succeeded',
  'topup.reversed',
  'topup.reinstated',
  'grant.expiring',
  'grant.expired',
  'hold.expired',
  'auto_topup.failed',
  'wallet.suspended',
  'wallet.resumed',
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

export type EventData = Readonly<Record<string, string | number | null>>;

/** What a rule has to tell. The wallet adds its user, its balance, a sequence and the time. */
export interface News {
  readonly type: EventType;
  readonly data?: EventData;
}

/** As products get it. */
export interface WalletEvent {
  readonly id: string;
  readonly type: EventType;
  readonly timeMs: number;
  readonly data: EventData & { user_id: string; balance: number; sequence: number };
}

/** How long before its credits expire a grant is announced. */
export const NOTICE_MS = 3 * 86_400_000;
