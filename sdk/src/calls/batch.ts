import type { Caller } from '../transport/caller';
import { exchange, type Reply } from '../transport/exchange';
import { asFailure, type Failure, guarded, invalidArgument, isFailure } from '../transport/failure';
import { failureOf } from '../transport/reply';
import { readRequest, toWire, type Values } from '../transport/request';
import { withRetries } from '../transport/retries';
import { answer } from '../transport/route';
import { anything, isRecord, list, object } from '../transport/shapes';
import type { Denial, Written } from '../types';
import { type Charge, type DeductRequest, type DeductResult, deductRoute } from './charges';

export interface BatchRequest {
  items: readonly DeductRequest[];
}

export interface BatchCalls {
  /** Up to 1,000 charges that stand or fall alone: one result for each, in order. */
  deductBatch(request: BatchRequest | readonly DeductRequest[]): Promise<DeductResult[]>;
}

export const batchCalls = (caller: Caller): BatchCalls => ({
  deductBatch: (request) => deductBatch(caller, request),
});

type Outcome = Written<Charge> | Denial | Failure;

interface Item {
  values?: Values;
  /** Absent until the wallet has answered for this item. */
  outcome?: Outcome;
}

async function deductBatch(caller: Caller, given: unknown): Promise<DeductResult[]> {
  const items = guarded(
    () => readItems(given),
    () => invalidArgument('items', 'could not be read'),
  );
  if (isFailure(items)) {
    caller.report('deductBatch', items);
    return [];
  }
  const failure = await withRetries(caller.settings.timeoutMs, (signal) =>
    sendUnsettled(caller, items, signal),
  ).catch(asFailure);

  // A request that failed whole is one failure to `onError`, not a thousand.
  if (failure && !items.some(({ outcome }) => outcome === failure)) {
    caller.report('deductBatch', failure);
  }
  return items.map(({ values, outcome }): DeductResult => {
    if (!outcome) return { allowed: false, error: caller.describe(asFailure(failure), values) };
    if (!isFailure(outcome)) return outcome;
    return { allowed: false, error: caller.report('deductBatch', outcome, values) };
  });
}

function readItems(given: unknown): Item[] {
  const request = Array.isArray(given) ? { items: given } : given;
  const { items, ...rest } = isRecord(request) ? request : { items: undefined };
  if (!Array.isArray(items)) throw invalidArgument('items', 'must be an array');
  // A key beside the items would protect none of them.
  const extra = readRequest({}, () => rest);
  if (isFailure(extra)) throw extra;
  return Array.from({ length: items.length }, (_, index) => {
    const values = readRequest(deductRoute.fields, () => items[index]);
    return isFailure(values) ? { outcome: values } : { values };
  });
}

const readBatch = answer(object({ results: list(anything) }));

const failedInPassing = (outcome: unknown): outcome is Failure =>
  isFailure(outcome) && outcome.isPassing;

/** Sends what has no final answer yet, under the keys that it had before. */
async function sendUnsettled(caller: Caller, items: Item[], signal: AbortSignal) {
  const unsettled = items.filter(({ outcome }) => !outcome || failedInPassing(outcome));
  if (unsettled.length === 0) return undefined;
  const body = { items: unsettled.map(({ values = {} }) => toWire(values)) };
  const request = { method: 'POST', path: '/deduct/batch', body } as const;
  const reply = await exchange(caller.settings, request, signal);
  const results = readBatch(reply)?.results;
  // With one missing, no result can be matched to its item.
  if (results?.length !== unsettled.length) throw failureOf(reply);

  const replays = new Set(reply.headers.get('idempotent-replayed-items')?.match(/\d+/g));
  unsettled.forEach((item, index) => {
    item.outcome = readOutcome({ ...reply, body: results[index] }, replays.has(String(index)));
  });
  const passing = unsettled.map(({ outcome }) => outcome).find(failedInPassing);
  if (passing) throw passing;
  return undefined;
}

function readOutcome({ body, headers }: Reply, replayed: boolean): Outcome {
  const status = isRecord(body) && typeof body.statusCode === 'number' ? body.statusCode : 200;
  const outcome = deductRoute.read({ status, headers, body });
  if (!outcome) return failureOf({ status, headers, body });
  return outcome.allowed ? { ...outcome, replayed } : outcome;
}
