import type { Statement } from '../../../database/session';
import { RowSet } from '../arrays';
import { gather, type Of, type Table, write } from '../table';

const dayRows = new RowSet<Of<[day: number, micros: bigint]>>({
  'user_id text': ([wallet]) => wallet.userId,
  'day int': ([, [day]]) => day,
  'spending_micros numeric': ([, [, micros]]) => String(micros),
});

// An addition, since a refund counts on its charge's day.
const ADD: Statement = {
  name: 'add_to_wallet_days',
  text: `${dayRows.insertInto('wallet_days')}
    ON CONFLICT (user_id, day) DO UPDATE
    SET spending_micros = wallet_days.spending_micros + excluded.spending_micros`,
};

export const walletDays: Table = {
  save(session, wallets) {
    const days = gather(wallets, (wallet) => wallet.spending.takeEarlier());
    return write(session, ADD, dayRows, days);
  },
};
