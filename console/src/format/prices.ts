import type { RateBody } from '../api/types';
import { showNumber } from './numbers';

export const MILLION = 1_000_000;

/** Plain decimal text. A price has at most 15 digits, so rounding to them undoes any float noise. */
export const formatPrice = (price: number, per = 1) =>
  (price * per).toLocaleString('en-US', { maximumSignificantDigits: 15, useGrouping: false });

/** With at least two decimal places, as for money. */
export function showPrice(price: number, per = 1): string {
  const [whole = '', fraction = ''] = formatPrice(price, per).split('.');
  return `${Number(whole).toLocaleString('en-US')}.${fraction.padEnd(2, '0')}`;
}

type Price = Pick<RateBody, 'credits' | 'parts' | 'tiers'>;

/** Token prices are read, and published, by the million. */
export const naturalScale = ({ parts = {} }: Price) =>
  Object.values(parts).every((price) => price < 0.001) ? MILLION : 1;

const scaleName = (per: number) => (per === MILLION ? 'per million' : 'each');

/** One line, which leaves out what a model's finer parts and tiers cost. */
export function summarizePrice(price: Price): string {
  if (!price.parts) return showPrice(price.credits);
  const per = naturalScale(price);
  const all = Object.entries(price.parts);
  const main = all.filter(([name]) => name === 'input' || name === 'output');
  const shown = (main.length > 0 ? main : all).slice(0, 3);
  const parts = shown.map(([name, each]) => `${name} ${showPrice(each, per)}`).join(', ');
  const fee = price.credits > 0 ? `${showPrice(price.credits)} + ` : '';
  return `${fee}${parts} ${scaleName(per)}`;
}

/** Every figure of a price, by a name for people. */
function figuresOf(price: Price, per: number): Map<string, string> {
  const named = (parts: Record<string, number>, suffix = '') =>
    Object.entries(parts).map(
      ([name, each]) => [name + suffix, `${showPrice(each, per)}`] as const,
    );
  return new Map([
    ...named(price.parts ?? {}),
    ...(price.tiers ?? []).flatMap(({ above, of, parts }) => [
      [`counted above ${showNumber(above)}`, of.join(' + ')] as const,
      ...named(parts, ` above ${showNumber(above)}`),
    ]),
  ]);
}

/** What differs in the parts and tiers of two prices, or an empty text. */
export function describePartChanges(before: Price, after: Price): string {
  const per = Math.min(naturalScale(before), naturalScale(after));
  const [old, now] = [figuresOf(before, per), figuresOf(after, per)];
  const changes = [...new Set([...old.keys(), ...now.keys()])]
    .filter((name) => old.get(name) !== now.get(name))
    .map((name) => `${name} ${old.get(name) ?? 'none'} → ${now.get(name) ?? 'none'}`);
  return changes.length > 0 ? `${changes.join(', ')} (${scaleName(per)})` : '';
}
