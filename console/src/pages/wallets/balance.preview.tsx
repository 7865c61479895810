import { useQuery } from '@tanstack/react-query';
import { useId } from 'react';
import { call } from '../../api/client';
import type { WalletDetail } from '../../api/types';
import { microsOf, placesOf, showCredits } from '../../format/credits';
import { useStaff } from '../../session/staff.context';
import { walletPath } from '../../ui/links';
import { Loaded } from '../../ui/loaded';
import { Facts } from '../../ui/values';

/**
 * The balance as the dialog opens, read once. Read again after a lost reply, it could already hold
 * the change, and the preview would count it twice.
 */
export function useOpeningBalance(userId: string) {
  return useQuery({
    queryKey: [userId, useId()],
    queryFn: async () => microsOf((await call<WalletDetail>('GET', walletPath(userId))).balance),
    staleTime: 'static',
  });
}

interface Props {
  balance: ReturnType<typeof useOpeningBalance>;
  changeMicros: bigint | undefined;
  /** The part of the change that expires as it arrives. */
  expiredMicros?: bigint;
}

export function BalancePreview({ balance, changeMicros, expiredMicros = 0n }: Props) {
  const { support_limit_left: limitLeft } = useStaff();
  return (
    <Loaded query={balance} what="the balance">
      {(nowMicros) => {
        const places = Math.max(
          placesOf(nowMicros),
          placesOf(changeMicros ?? 0n),
          placesOf(expiredMicros),
        );
        return (
          <div className="field">
            <Facts
              look="sums"
              facts={{
                'Balance now': showCredits(nowMicros, { places }),
                Change: changeMicros ? showCredits(changeMicros, { places, signed: true }) : '—',
                ...(expiredMicros > 0n && {
                  'Expires at once': showCredits(-expiredMicros, { places, signed: true }),
                }),
                'Balance after': changeMicros
                  ? showCredits(nowMicros + changeMicros - expiredMicros, { places })
                  : '—',
              }}
            />
            {limitLeft !== null && (
              <small>You have {showCredits(limitLeft)} credits left of your 24-hour limit.</small>
            )}
          </div>
        );
      }}
    </Loaded>
  );
}

export function excessFault(micros = 0n, mostMicros: bigint, name: string) {
  return micros > 0n && micros > mostMicros
    ? `That is more than ${name}, ${showCredits(mostMicros)}.`
    : undefined;
}
