import type { RateBody } from '../../api/types';
import { formatPrice, MILLION, naturalScale } from '../../format/prices';

/** A price as it is being typed. Parts go by an id, since their names can change or clash. */
export interface PriceDraft {
  readonly credits: string;
  /** How many units the prices of parts are for. */
  readonly per: number;
  readonly parts: readonly { id: number; name: string; price: string }[];
  readonly tiers: readonly TierDraft[];
}

export interface TierDraft {
  readonly above: string;
  readonly counted: readonly number[];
  readonly prices: Readonly<Record<number, string>>;
}

export const PART_NAME = /^[\w.:-]{1,64}$/;

export function draftOf(rate?: RateBody): PriceDraft {
  if (!rate) return { credits: '', per: MILLION, parts: [], tiers: [] };
  const per = naturalScale(rate);
  const parts = Object.entries(rate.parts ?? {}).map(([name, price], id) => ({
    id,
    name,
    price: formatPrice(price, per),
  }));
  const tiers = (rate.tiers ?? []).map((tier) => ({
    above: String(tier.above),
    counted: parts.filter(({ name }) => tier.of.includes(name)).map(({ id }) => id),
    prices: Object.fromEntries(
      parts.map(({ id, name }) => [id, formatPrice(tier.parts[name]!, per)]),
    ),
  }));
  return { credits: formatPrice(rate.credits), per, parts, tiers };
}

/** What someone typed, as the API takes it, if it is a price that the wallet can hold. */
export function readPrice(text: string, per = 1): string | undefined {
  const shift = Math.log10(per);
  const [, whole, fraction = ''] = /^(?=\.?\d)0*(\d{0,9})(?:\.(\d*?)0*)?$/.exec(text.trim()) ?? [];
  if (whole === undefined || fraction.length + shift > 12) return undefined;
  const digits = (whole + fraction).replace(/^0+/, '');
  return digits.length > 15 ? undefined : `${digits || 0}e-${fraction.length + shift}`;
}

/** The fields of a request, or `undefined` while something is missing. */
export function priceFieldsOf({ credits, per, parts, tiers }: PriceDraft) {
  const priced = (priceOf: (part: PriceDraft['parts'][number]) => string | undefined) =>
    Object.fromEntries(parts.map((part) => [part.name, readPrice(priceOf(part) ?? '', per)]));
  const fields = {
    credits: readPrice(credits),
    parts: parts.length > 0 ? priced(({ price }) => price) : null,
    tiers: tiers.map(({ above, counted, prices }) => ({
      above: above.trim(),
      of: parts.filter(({ id }) => counted.includes(id)).map(({ name }) => name),
      parts: priced(({ id }) => prices[id]),
    })),
  };
  const prices = [fields.parts ?? {}, ...fields.tiers.map((tier) => tier.parts)].flatMap((each) =>
    Object.values(each),
  );
  const isWhole =
    [fields.credits, ...prices].every(Boolean) &&
    parts.every(({ name }) => PART_NAME.test(name)) &&
    Object.keys(fields.parts ?? {}).length === parts.length &&
    fields.tiers.every(({ above, of }) => /^\d+$/.test(above) && of.length > 0);
  return isWhole ? fields : undefined;
}

/** The same prices, written for another number of units. */
export function rescale(draft: PriceDraft, per: number): PriceDraft {
  const convert = (text: string) => {
    const price = readPrice(text, draft.per);
    return price === undefined ? text : formatPrice(Number(price), per);
  };
  return {
    ...draft,
    per,
    parts: draft.parts.map((part) => ({ ...part, price: convert(part.price) })),
    tiers: draft.tiers.map((tier) => ({
      ...tier,
      prices: Object.fromEntries(
        Object.entries(tier.prices).map(([id, text]) => [id, convert(text)]),
      ),
    })),
  };
}

export function withPartAdded(draft: PriceDraft): PriceDraft {
  const usedIds = [
    ...draft.parts.map(({ id }) => id),
    ...draft.tiers.flatMap(({ prices }) => Object.keys(prices).map(Number)),
  ];
  const part = { id: Math.max(-1, ...usedIds) + 1, name: '', price: '' };
  return { ...draft, credits: draft.credits || '0', parts: [...draft.parts, part] };
}

export function withoutPart(draft: PriceDraft, id: number): PriceDraft {
  const parts = draft.parts.filter((part) => part.id !== id);
  const tiers = draft.tiers.map((tier) => ({
    ...tier,
    counted: tier.counted.filter((other) => other !== id),
  }));
  return { ...draft, parts, tiers: parts.length > 0 ? tiers : [] };
}

/** A new tier starts from the prices below it. */
export function withTierAdded(draft: PriceDraft): PriceDraft {
  const base = {
    counted: [],
    prices: Object.fromEntries(draft.parts.map(({ id, price }) => [id, price])),
  };
  return { ...draft, tiers: [...draft.tiers, { ...(draft.tiers.at(-1) ?? base), above: '' }] };
}
