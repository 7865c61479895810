import { ForwardMigration } from './forward-migration';

/** Lets a charge find a wallet's few caps, and its only grant, in the row that it locks. */
export class AtHand1798001000000 extends ForwardMigration {
  protected readonly sql = `
    -- src/ledger/store/at-hand.ts has its form. While it has caps, their totals in it stand in
    -- place of the wallet's rows in cap_totals that have no member.
    ALTER TABLE wallets ADD COLUMN at_hand json;
  `;
}
