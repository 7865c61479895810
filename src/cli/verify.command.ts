import { verifyBooks } from '../ledger/verify-books';
import { PAYMENT_CHECKS } from '../payments/checks';
import { failedTo, withSettings } from './with-settings';

export function run(): Promise<number> {
  return withSettings(async (settings) => {
    const { wallets, faultCount, faults } = await verifyBooks(settings, PAYMENT_CHECKS).catch(
      failedTo('verify', settings),
    );
    if (faultCount === 0) {
      console.log(`The books add up: ${counted(wallets, 'wallet')} checked.`);
      return 0;
    }
    for (const { userId, problem } of faults) console.log(`${JSON.stringify(userId)}: ${problem}`);
    if (faultCount > faults.length) console.log(`…and ${faultCount - faults.length} more.`);
    console.log(
      `The books do not add up: ${counted(faultCount, 'fault')}, ${counted(wallets, 'wallet')} checked.`,
    );
    return 1;
  });
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
