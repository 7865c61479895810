// Never run: package.test.ts compiles it against each packed package.
import { createWalletClient, type WalletError } from '../../../sdk/src';

const wallet = createWalletClient();

export async function narrowsOnAllowed(): Promise<string | number | WalletError> {
  const charge = await wallet.deduct({ userId: 'usr_1', feature: 'blog', count: '2.5' });
  // @ts-expect-error Only an allowed charge has a transaction.
  void charge.transactionId;
  if (charge.allowed) return charge.transactionId;
  // @ts-expect-error A failure does not know the price.
  void charge.required;
  return charge.error ? charge.error : charge.required;
}

export async function keepsTheValueOfWork(): Promise<string | undefined> {
  const result = await wallet.withHold({ userId: 'usr_1', feature: 'chat' }, async () => 'answer');
  if (!result.allowed) return undefined;
  if (result.settlement.status === 'unsettled') await wallet.capture(result.settlement.retry);
  return result.value;
}

export async function cannotOverlookAFailedPage(): Promise<string | undefined> {
  for await (const step of wallet.iterateTransactions('usr_1')) {
    // @ts-expect-error The step may be a failed page.
    void step.transaction.id;
    if (!step.error) return step.transaction.id;
  }
  return undefined;
}

// @ts-expect-error A refund must name its charge.
void wallet.refund({ userId: 'usr_1' });
