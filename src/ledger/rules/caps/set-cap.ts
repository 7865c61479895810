import { coversFeature } from '../../../common/features';
import { periodAt } from '../../../common/periods';
import type { Reach } from '../../origin';
import { type Cap, countsTheSame } from '../../terms';
import { oldestOpenMs } from '../around/caps';
import { badField, noSuch, refusal, refuse, type Rule, type WalletCommand } from '../rule';

const MAX_CAPS = 1000;

export interface SetCap extends WalletCommand<'setCap'> {
  readonly cap: Omit<Cap, 'owner'>;
  readonly reach?: Reach;
}

export interface DeleteCap extends WalletCommand<'deleteCap'> {
  readonly name: string;
  readonly reach?: Reach;
}

const isOwn = (cap: Cap, reach: Reach | undefined) => !reach || cap.owner === reach.product;

/** The starts of the periods that are kept, and the end of the last. */
function boundsOf(cap: Cap, nowMs: number): number[] {
  const boundsMs = [periodAt(cap, oldestOpenMs(nowMs)).startMs];
  for (let lastMs = boundsMs[0] as number; lastMs <= nowMs; boundsMs.push(lastMs)) {
    lastMs = periodAt(cap, lastMs).endMs;
  }
  return boundsMs;
}

export const setCap: Rule<SetCap> = {
  needs: ({ cap }) => ({ capNamed: cap.name }),

  decide(wallet, { cap: asked, reach }, nowMs) {
    const before = wallet.cap(asked.name);
    if (reach && (asked.product ?? reach.product) !== reach.product) {
      const message = "A product's cap covers only its own charges";
      return refuse(refusal('wallet_access_denied', { param: 'product', message }));
    }
    if (reach && asked.features?.some((pattern) => !coversFeature(reach.features, pattern))) {
      const message = 'This service key cannot charge for all of these features';
      return refuse(refusal('feature_not_allowed', { param: 'features', message }));
    }
    if (before && !isOwn(before, reach)) {
      const message = 'This wallet has a cap of that name which this product did not set';
      return refuse(refusal('wallet_access_denied', { param: 'name', message }));
    }
    const capCount = (wallet.terms.capCount ?? 0) + (before ? 0 : 1);
    if (capCount > MAX_CAPS) {
      return refuse(
        badField('too_many_caps', 'name', 'is new, and a wallet has at most 1,000 caps'),
      );
    }
    const cap = { ...asked, owner: reach?.product, product: reach?.product ?? asked.product };
    const isRecounted = !before || !countsTheSame(before, cap);
    return {
      postings: [],
      terms: { capCount },
      cap: { name: cap.name, cap, recountMs: isRecounted ? boundsOf(cap, nowMs) : undefined },
    };
  },
};

export const deleteCap: Rule<DeleteCap> = {
  needs: ({ name }) => ({ capNamed: name }),

  decide(wallet, { name, reach }) {
    const cap = wallet.cap(name);
    if (!cap || !isOwn(cap, reach)) return refuse(noSuch('cap'));
    const capCount = (wallet.terms.capCount ?? 1) - 1;
    return { postings: [], terms: { capCount }, cap: { name, cap: undefined, recountMs: [] } };
  },
};
