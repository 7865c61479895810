import type { LanguageModelMiddleware } from 'ai';
import { runMetered, type WalletMiddlewareOptions } from './metered-call';
import { StreamRelay } from './stream-relay';

/** For the AI SDK's `wrapLanguageModel`: the model is not called without credits, and is paid for. */
export function walletMiddleware(options: WalletMiddlewareOptions): LanguageModelMiddleware {
  return {
    specificationVersion: 'v3',

    // A lost hold does not stop this: the provider bills it anyway, and only its end can be charged.
    wrapGenerate: ({ doGenerate, model, params }) =>
      runMetered(options, { model, params }, async ({ meter }) => {
        const result = await doGenerate();
        result.content.forEach((part) => meter.observe(part));
        meter.reported = result.usage;
        return result;
      }),

    wrapStream: ({ doStream, model, params }) =>
      new Promise((resolve, reject) => {
        const relay = new StreamRelay();
        void runMetered(options, { model, params }, async (metering) => {
          const result = await doStream();
          resolve({ ...result, stream: relay.stream });
          const endedWell = await relay.pump(result.stream, metering, params.abortSignal);
          if (!endedWell && !metering.meter.hasOutput)
            throw new Error('The call failed before any output');
        })
          // Once the stream is handed over this does nothing, and the stream tells its reader.
          .catch(reject)
          .then(() => relay.end());
      }),
  };
}
