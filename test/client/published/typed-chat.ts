// Never run: package.test.ts compiles it against each packed package.
import { gateway, wrapLanguageModel } from 'ai';
import { WalletDeniedError, walletMiddleware } from '../../../sdk/src/ai';
import { createWalletClient, toUsage } from '../../../sdk/src';

const wallet = createWalletClient();

export const model = wrapLanguageModel({
  model: gateway('openai/gpt-4o-mini'),
  middleware: walletMiddleware({ wallet, feature: ({ model }) => `chat.${model.modelId}` }),
});

export const shortfall = (error: unknown): number | undefined =>
  error instanceof WalletDeniedError ? error.denial?.required : undefined;

// @ts-expect-error The middleware needs a wallet.
walletMiddleware({});

const usage = toUsage({});
// @ts-expect-error A report may be of no known shape.
void wallet.deduct({ userId: 'usr_1', feature: 'chat', usage });
void wallet.deduct({ userId: 'usr_1', feature: 'chat', usage: usage ?? { input: 1, output: 1 } });
