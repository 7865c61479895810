import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { answer, route } from '../transport/route';
import { list, number, object, string } from '../transport/shapes';
import type { Result, UserRequest } from '../types';

export interface Balance {
  /** `balance` rounded down, and never below 0. */
  credits: number;
  /** Exactly what can be spent. */
  balance: number;
  held: number;
  expiring: { credits: number; expires_at: string }[];
}

export interface BalanceCalls {
  /** Whole credits, or 0 on failure. To show, not to gate work: only a charge or a hold does that. */
  getBalance(user: string | UserRequest): Promise<number>;

  /** The exact balance, with what is held and what will expire. Zeros and `error` on failure. */
  getBalanceDetails(user: string | UserRequest): Promise<Result<Balance, Balance>>;
}

const credits = (value: unknown): value is number => number(value) && value >= 0;
const expiring = list(object({ credits: number, expires_at: string }));

const routes = {
  getBalance: route('GET /balance', {
    fields: field.user,
    read: answer(object({ credits })),
    failClosed: () => ({ credits: 0 }),
  }),
  getBalanceDetails: route('GET /balance', {
    fields: field.user,
    read: answer(object<Balance>({ credits, balance: number, held: number, expiring })),
    failClosed: () => ({ credits: 0, balance: 0, held: 0, expiring: [] }),
  }),
};

export function balanceCalls(caller: Caller): BalanceCalls {
  const calls = caller.callsFor(routes);
  return { ...calls, getBalance: async (user) => (await calls.getBalance(user)).credits };
}
