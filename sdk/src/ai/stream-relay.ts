import type { Verdict } from '../types';
import { WalletDeniedError } from './denied-error';
import type { Metering } from './metered-call';
import type { StreamPart } from './model';

/**
 * Passes a model's stream on while metering it. It reads at the model's pace, not the reader's, so
 * that a reader who walks away leaves no call unpaid; what waits is at most one answer.
 */
export class StreamRelay {
  private readonly pipe = new TransformStream<StreamPart, StreamPart>();
  readonly stream = this.pipe.readable;
  private readonly writer = this.pipe.writable.getWriter();
  private lastWrite: Promise<unknown> = Promise.resolve();
  /** Kept back until the call is paid for, so that whatever follows the finish sees the charge. */
  private finish?: StreamPart;
  private interruption?: { reason: unknown };

  /** Reads the model's stream to its end, or until it must stop. Says whether it ended well. */
  async pump(
    source: ReadableStream<StreamPart>,
    metering: Metering,
    abort?: AbortSignal,
  ): Promise<boolean> {
    const reader = source.getReader();
    const stop = (reason: unknown) => {
      this.interruption ??= { reason };
      reader.cancel(reason).catch(ignore);
    };
    const forgetAbort = whenAborted(abort, stop);
    whenAborted(metering.signal, (reason) =>
      stop(new WalletDeniedError((reason as Error).cause as Verdict<never> | undefined)),
    );
    // It rejects when the reader cancels.
    this.writer.closed.catch(stop);

    let hasErred = false;
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        const part = next.value;
        metering.meter.observe(part);
        hasErred ||=
          part.type === 'error' ||
          (part.type === 'finish' && part.finishReason.unified === 'error');
        if (part.type === 'finish') this.finish = part;
        else await metering.coverOutput().then(() => this.write(part));
      }
    } catch (thrown) {
      stop(thrown);
    }
    forgetAbort();
    return this.finish !== undefined && !hasErred;
  }

  /** Ends the reader's stream as the model's ended, once the reader has had all that came before. */
  async end(): Promise<void> {
    const reason = this.interruption?.reason;
    // The SDK takes an error part to `onError`, as it does a denial before the first word.
    const isDenied = reason instanceof WalletDeniedError;
    if (this.finish) this.write(this.finish);
    else if (isDenied) this.write({ type: 'error', error: reason });
    await this.lastWrite;
    await (this.interruption && !isDenied ? this.writer.abort(reason) : this.writer.close()).catch(
      ignore,
    );
  }

  private write(part: StreamPart): void {
    this.lastWrite = this.writer.write(part).catch(ignore);
  }
}

const ignore = () => undefined;

/** Gives the way to stop listening, since one signal may outlive many calls. */
function whenAborted(signal: AbortSignal | undefined, listener: (reason: unknown) => void) {
  const tell = () => listener(signal?.reason);
  if (signal?.aborted) tell();
  signal?.addEventListener('abort', tell);
  return () => signal?.removeEventListener('abort', tell);
}
