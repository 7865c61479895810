import type { Caller } from '../transport/caller';
import { answer, route } from '../transport/route';
import { list, number, object, string } from '../transport/shapes';

export interface Rate {
  feature: string;
  label: string;
  credits: number;
  unit: string;
}

export interface RateCalls {
  /** The price list, or `[]` on failure. Needs no service key. */
  getRates(): Promise<Rate[]>;
}

const rate = object<Rate>({ feature: string, label: string, credits: number, unit: string });

const ratesRoute = route('GET /rates', {
  fields: {},
  read: answer(object({ rates: list(rate) })),
  failClosed: () => ({ rates: [] }),
  isPublic: true,
});

export const rateCalls = (caller: Caller): RateCalls => ({
  getRates: async () => (await caller.call('getRates', ratesRoute, () => ({}))).rates,
});
