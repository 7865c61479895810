import { wrapLanguageModel } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { walletMiddleware } from '../../../sdk/src/ai';
import { bodyOf } from '../../support';
import { useRealWallet } from '../real-wallet';

/** Credits for each token, far enough apart that a balance shows which part was charged. */
export const PRICES = {
  input: 0.001,
  cache_read: 0.0001,
  cache_write: 0.002,
  cache_write_1h: 0.003,
  audio_input: 0.004,
  output: 0.01,
  reasoning: 0.02,
  audio_output: 0.03,
};

/** With a message's own four, a prompt of 14 tokens by the estimate. */
export const PROMPT = 'p'.repeat(40);
/** Ten tokens by the estimate. */
export const WORDS = 'w'.repeat(40);

export const usageOf = (inputTokens = {}, outputTokens = {}, raw?) => ({
  inputTokens,
  outputTokens,
  raw,
});
/** Costs 0.6. */
export const USAGE = usageOf({ total: 100 }, { total: 50 });

const ending = (unified) => ({ unified, raw: unified });

export const answer = (usage = USAGE, content: object[] = [{ type: 'text', text: WORDS }]) => ({
  content,
  usage,
  finishReason: ending(content.some((part) => 'toolName' in part) ? 'tool-calls' : 'stop'),
  warnings: [],
});

export const START = { type: 'text-start', id: '1' };
export const DELTA = { type: 'text-delta', id: '1', delta: WORDS };
export const TOOL_CALL = { type: 'tool-call', toolCallId: 'call_1', toolName: 'look', input: '{}' };
export const finish = (usage = USAGE, reason = 'stop') => ({
  type: 'finish',
  usage,
  finishReason: ending(reason),
});

/** A model's stream: these parts, where a function is a step to await and an Error is thrown. */
export function streamOf(steps, onCancel?) {
  const left = [...steps];
  const pull = async (controller) => {
    while (typeof left[0] === 'function') await left.shift()();
    const next = left.shift();
    if (next instanceof Error) throw next;
    if (next) controller.enqueue(next);
    else controller.close();
  };
  return { stream: new ReadableStream({ pull, cancel: onCancel }, { highWaterMark: 0 }) };
}

export const forever = () => new Promise(() => undefined);

/** A real wallet that has a price for the mock model. */
export function useMeteredModels() {
  const real = useRealWallet();
  const setParts = (feature, parts) =>
    bodyOf(
      real.wallet.admin.put(`/admin/api/rates/${feature}`, {
        label: feature,
        unit: 'request',
        parts,
      }),
    );
  beforeAll(() => setParts('ai.test-model', PRICES));

  /** A funded user, a wrapped model, and the arguments of a call for at most 100 tokens. */
  async function setUp(credits, behaviour, options = {}) {
    const user = await real.userWith(credits);
    const mock = new MockLanguageModelV3({
      provider: 'openai.chat',
      modelId: 'test-model',
      ...behaviour,
    });
    const settlements = [];
    const onSettled = (settlement) => settlements.push(settlement);
    const middleware = walletMiddleware({ wallet: real.client, onSettled, ...options });
    const call = {
      model: wrapLanguageModel({ model: mock, middleware }),
      prompt: PROMPT,
      maxOutputTokens: 100,
      providerOptions: { wallet: { userId: user.userId } },
    };
    const used = async () => (await user.charges()).map(({ usage }) => usage);
    return { ...user, mock, call, settlements, used };
  }
  return { real, setUp, setParts };
}
