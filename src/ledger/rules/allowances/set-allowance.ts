import type { Reach } from '../../origin';
import type { Allowance, AllowanceState, AllowanceTerms } from '../../terms';
import type { Wallet } from '../../wallet';
import { isOfAnotherProduct, withinLimit } from '../checks';
import { badField, noSuch, refusal, refuse, type Rule, type WalletCommand } from '../rule';
import { payOut, turn } from './turn';

const MAX_ALLOWANCES = 20;
/** With the deleted ones whose period is still running. */
const MAX_REMEMBERED = 100;

export interface SetAllowance extends WalletCommand<'setAllowance'> {
  readonly terms: AllowanceTerms;
  readonly reach?: Reach;
}

export interface DeleteAllowance extends WalletCommand<'deleteAllowance'> {
  readonly name: string;
  readonly reach?: Reach;
}

const named = (wallet: Wallet, name: string) =>
  wallet.allowances().find((allowance) => allowance.name === name);

function noRoomFor(wallet: Wallet, name: string): string | undefined {
  const others = wallet.allowances().filter((allowance) => allowance.name !== name);
  if (others.filter(({ isDeleted }) => !isDeleted).length >= MAX_ALLOWANCES) {
    return `is new, and a wallet has at most ${MAX_ALLOWANCES} allowances`;
  }
  return others.length >= MAX_REMEMBERED
    ? `is new, and a wallet remembers at most ${MAX_REMEMBERED} names until their periods end`
    : undefined;
}

/** Within a period that is paid, only an excess over what it paid is added. The rest waits. */
function raise(wallet: Wallet, allowance: Allowance, nowMs: number) {
  const { name, amountMicros, dueAtMs, startsAtMs = 0, endsAtMs = Infinity } = allowance;
  const micros = amountMicros - allowance.paidMicros;
  if (micros <= 0n || startsAtMs > nowMs || endsAtMs <= nowMs) {
    return { postings: [], allowance: { name, allowance } };
  }
  const { grantSequence = wallet.nextSequence } = allowance;
  return withinLimit(wallet, {
    postings: [payOut(allowance, micros, [{ grantSequence, expiresAtMs: dueAtMs, micros }])],
    allowance: { name, allowance: { ...allowance, paidMicros: amountMicros, grantSequence } },
  });
}

export const setAllowance: Rule<SetAllowance, AllowanceState> = {
  needs: ({ terms }, wallet) => ({
    allowances: true,
    grant: named(wallet, terms.name)?.grantSequence,
  }),

  decide(wallet, { terms, reach }, nowMs) {
    const before = named(wallet, terms.name);
    const live = before?.isDeleted ? undefined : before;
    if (live && isOfAnotherProduct(live, reach)) {
      const message = 'This wallet has an allowance of that name which this product did not set';
      return refuse(refusal('wallet_access_denied', { param: 'name', message }));
    }
    const fault = noRoomFor(wallet, terms.name);
    if (fault) return refuse(badField('too_many_allowances', 'name', fault));

    const { dueAtMs = nowMs, paidMicros = 0n, grantSequence } = before ?? {};
    const product = reach?.product ?? live?.product;
    const allowance = { ...terms, product, isDeleted: false, dueAtMs, paidMicros, grantSequence };
    return paidMicros > 0n
      ? raise(wallet, allowance, nowMs)
      : turn(wallet, allowance, undefined, { timeMs: nowMs, nowMs });
  },

  answer(wallet, _receipt, { terms, reach }) {
    // One that is over before it has paid anything is not kept.
    const over = { product: reach?.product, isDeleted: false, dueAtMs: Infinity, paidMicros: 0n };
    const allowance: Allowance = named(wallet, terms.name) ?? { ...terms, ...over };
    const left = allowance.grantSequence ? wallet.grant(allowance.grantSequence) : undefined;
    return { ...allowance, leftMicros: left?.micros ?? 0n };
  },
};

export const deleteAllowance: Rule<DeleteAllowance> = {
  needs: () => ({ allowances: true }),

  decide(wallet, { name, reach }) {
    const found = named(wallet, name);
    if (!found || found.isDeleted || isOfAnotherProduct(found, reach)) {
      return refuse(noSuch('allowance'));
    }
    const allowance = found.paidMicros > 0n ? { ...found, isDeleted: true } : undefined;
    return { postings: [], allowance: { name, allowance } };
  },
};
