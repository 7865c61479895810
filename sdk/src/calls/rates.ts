import type { Caller } from '../transport/caller';
import * as field from '../transport/fields';
import { answer, route } from '../transport/route';
import { list, maybe, number, object, recordOf, string } from '../transport/shapes';

export interface Rate {
  feature: string;
  label: string;
  /** What one unit costs, on top of any parts. */
  credits: number;
  unit: string;
  /** What one of each part costs. */
  parts?: Record<string, number>;
  /** The highest whose `of` counts add up to more than `above` prices the whole charge. */
  tiers?: { above: number; of: string[]; parts: Record<string, number> }[];
}

export interface RatesRequest {
  /** Only features that start with this, which may be empty. Without it, no rate with parts. */
  prefix?: string | undefined;
}

export interface RateCalls {
  /** The price list, or `[]` on failure. Needs no service key. */
  getRates(request?: string | RatesRequest): Promise<Rate[]>;
}

const parts = recordOf(number);
const rate = object<Rate>({
  feature: string,
  label: string,
  credits: number,
  unit: string,
  parts: maybe(parts),
  tiers: maybe(list(object({ above: number, of: list(string), parts }))),
});

const ratesRoute = route('GET /rates', {
  fields: field.of<RatesRequest>({ prefix: field.optional(field.anyText) }),
  read: answer(object({ rates: list(rate) })),
  failClosed: () => ({ rates: [] }),
  isPublic: true,
});

export const rateCalls = (caller: Caller): RateCalls => ({
  async getRates(request) {
    // Programs hand this call to frameworks as a callback, so whatever else it is given is ignored.
    const given = () => ({ prefix: typeof request === 'string' ? request : request?.prefix });
    return (await caller.call('getRates', ratesRoute, given)).rates;
  },
});
