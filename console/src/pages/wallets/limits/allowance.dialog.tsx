import { useState } from 'react';
import type { AllowanceBody } from '../../../api/types';
import { formatCredits, readAmount } from '../../../format/credits';
import { AmountField } from '../../../ui/fields';
import { asTyped, LimitDialog, type LimitProps, useOptionalTime } from './limit.dialogs';

export function AllowanceDialog(props: LimitProps<AllowanceBody>) {
  const { current } = props;
  const [rollover, setRollover] = useState(asTyped(current?.rollover_credits ?? 0));
  const [endsAt, endField] = useOptionalTime('Ends', 'Leave it empty for never.', current?.ends_at);
  return (
    <LimitDialog
      {...props}
      kind="allowance"
      creditsHint={
        current
          ? 'More than this period has paid adds the difference now. Less starts with the next period.'
          : 'What each period brings. The first come now, unless it starts later.'
      }
      fields={() => ({ rollover_credits: formatCredits(readAmount(rollover)!), ends_at: endsAt })}
    >
      {endField}
      <AmountField
        label="Rollover"
        hint="The most unspent credits that carry into the next period."
        value={rollover}
        onChange={setRollover}
      />
    </LimitDialog>
  );
}
