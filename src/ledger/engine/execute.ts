import type { Accepted, Outcome, Refusal } from '../outcomes';
import { type Command, ruleFor } from '../rules';
import { digestKey, digestRequest } from '../rules/digests';
import { KEY_MISMATCH, type Needs } from '../rules/rule';
import type { Receipt } from '../wallet';
import type { Draft } from './draft';

/** A command with the digest of its key, which both loading and deciding need. */
export interface Task {
  readonly command: Command;
  readonly keyDigest: string | undefined;
}

export function taskFor(command: Command): Task {
  const key = ruleFor(command).fixedKey ?? command.idempotencyKey;
  return { command, keyDigest: key === undefined ? undefined : digestKey(command.kind, key) };
}

/** What the task needs loaded, as far as the wallet shows it so far. */
export function needsOf(wallet: Draft, { command, keyDigest }: Task): Needs {
  const used = keyDigest === undefined ? undefined : wallet.key(keyDigest);
  const needs = ruleFor(command).needs?.(command, wallet, used) ?? {};
  return used ? { ...needs, entries: [used.sequence, ...(needs.entries ?? [])] } : needs;
}

/** The way that every command goes: its key first, then its rule. */
export function execute(wallet: Draft, task: Task, nowMs: number): Outcome {
  const { command, keyDigest } = task;
  const rule = ruleFor(command);
  const found = { balanceMicros: wallet.balanceMicros, suspended: wallet.suspended };
  const requestDigest = keyDigest ? digestRequest(rule.meaning?.(command, wallet) ?? []) : '';

  const used = keyDigest && wallet.key(keyDigest);
  if (used) {
    const review = rule.reviewKey?.(wallet, used, command);
    if (review !== 'freed') {
      if (review) return refused(review, found);
      if (used.requestDigest === requestDigest) return accepted(wallet, command, used, found, true);
      return refused(rule.mismatch?.(wallet, used, command) ?? KEY_MISMATCH, found);
    }
  }

  const decision = rule.decide(wallet, command, nowMs);
  if ('refusal' in decision) return refused(decision.refusal, found);
  const isRepeat = 'repeat' in decision;
  if (command.isTrial) {
    const amountMicros = isRepeat ? 0n : (decision.postings.at(-1)?.amountMicros ?? 0n);
    const balanceAfterMicros = found.balanceMicros + amountMicros;
    return accepted(
      wallet,
      command,
      { sequence: 0, amountMicros, balanceAfterMicros },
      found,
      false,
    );
  }
  const { origin, idempotencyKey } = command;
  const receipt = isRepeat
    ? decision.repeat
    : wallet.apply(decision, { origin, timeMs: nowMs, idempotencyKey });
  if (keyDigest) wallet.rememberKey(keyDigest, requestDigest, receipt);
  return accepted(wallet, command, receipt, found, isRepeat);
}

function refused(refusal: Refusal, found: Accepted['found']): Outcome {
  return { accepted: false, found, refusal };
}

function accepted(
  wallet: Draft,
  command: Command,
  receipt: Receipt,
  found: Accepted['found'],
  replayed: boolean,
): Accepted {
  return {
    accepted: true,
    found,
    replayed,
    transactionId: wallet.idOf('txn', receipt.sequence),
    amountMicros: receipt.amountMicros,
    balanceAfterMicros: receipt.balanceAfterMicros,
    answer: ruleFor(command).answer?.(wallet, receipt, command),
  };
}
