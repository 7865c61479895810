// A chat call that is paid for by the token. docs/ai.md has the two steps that come before it.
//
//   WALLET_API_URL=http://127.0.0.1:3000 WALLET_SERVICE_KEY=… \
//     node examples/metered-chat.mjs usr_123 "What is a ledger?"
import { simulateReadableStream, streamText, wrapLanguageModel } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { WalletDeniedError, walletMiddleware } from 'universal-wallet/ai';
import { createWalletClient } from 'universal-wallet/client';

const [userId = 'usr_123', prompt = 'What is a ledger?'] = process.argv.slice(2);

const wallet = createWalletClient();

const model = wrapLanguageModel({
  // With a provider's key, this is openai('gpt-4o-mini') from @ai-sdk/openai, and the rest stays.
  model: standInFor('openai.chat', 'gpt-4o-mini'),
  middleware: walletMiddleware({ wallet, onSettled: showCharge }),
});

const { textStream } = streamText({
  model,
  prompt,
  maxOutputTokens: 1000,
  providerOptions: { wallet: { userId, description: 'Chat' } },
  onError: explain,
});
for await (const text of textStream) process.stdout.write(text);

function showCharge({ capture }) {
  if (capture) console.log(`Charged ${capture.deducted}; ${capture.balanceAfter} credits left.`);
}

function explain({ error }) {
  const isDenial = error instanceof WalletDeniedError && error.reason !== 'failure';
  console.error(isDenial ? `${error.message}.` : `The call failed: ${error.message}`);
  process.exitCode = isDenial ? 2 : 1;
}

/** Answers and reports its tokens as that model would, with no key and no network. */
function standInFor(provider, modelId) {
  const words = 'A ledger is a list of entries that is only ever added to.\n'.split(/(?= )/);
  const usage = { inputTokens: { total: 1200, cacheRead: 1024 }, outputTokens: { total: 300 } };
  const chunks = [
    { type: 'text-start', id: 'answer' },
    ...words.map((delta) => ({ type: 'text-delta', id: 'answer', delta })),
    { type: 'text-end', id: 'answer' },
    { type: 'finish', usage, finishReason: { unified: 'stop', raw: 'stop' } },
  ];
  const doStream = async () => ({ stream: simulateReadableStream({ chunks }) });
  return new MockLanguageModelV3({ provider, modelId, doStream });
}
