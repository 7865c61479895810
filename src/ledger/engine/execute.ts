import type { Accepted, Outcome, Refusal } from '../outcomes';
import { type Command, ruleFor } from '../rules';
import { withinCaps } from '../rules/around/caps';
import { refillAfterRefusal } from '../rules/around/thresholds';
import { digestKey, digestRequest } from '../rules/digests';
import { KEY_MISMATCH, type Needs } from '../rules/rule';
import { BEING_ERASED } from '../rules/wallets/erasure';
import type { Receipt } from '../wallet';
import { asOneWrite, carryOut, type Circumstances } from './carry-out';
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
  const rule = ruleFor(command);
  const used = keyDigest === undefined ? undefined : wallet.key(keyDigest);
  let needs = rule.needs?.(command, wallet, used) ?? {};
  if (used) needs = { ...needs, entries: [used.sequence, ...(needs.entries ?? [])] };
  if (!wallet.terms.capCount) return needs;
  const work = rule.newWork?.(command, wallet);
  // Spreading is slow enough to show in the rate of capped charges.
  if (!needs.entries && !needs.holds) return Object.assign({ capsOver: work && [work] }, needs);

  // Whatever a rule reads it may also change, and that counts against caps where it began.
  const { entries = [], holds = [] } = needs;
  const named = entries.map((pointer) => wallet.entry(pointer));
  const held = holds.map((pointer) => wallet.hold(pointer));
  return {
    ...needs,
    entries: [...entries, ...named.map((entry) => entry?.relatedSequence)],
    capsOver: [work, ...named, ...held].filter((found) => !!found),
  };
}

/** The way that every command goes: its key first, then its rule, then what applies to all. */
export function execute(wallet: Draft, task: Task, circumstances: Circumstances): Outcome {
  const { command, keyDigest } = task;
  const rule = ruleFor(command);
  const { exists, balanceMicros, suspended } = wallet;
  const found = { exists, balanceMicros, suspended };
  if (wallet.terms.erasingAs) return refused(BEING_ERASED, found);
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

  const { nowMs: timeMs } = circumstances;
  const occasion = { origin: command.origin, timeMs, idempotencyKey: command.idempotencyKey };
  let decision = rule.decide(wallet, command, timeMs);
  const work = wallet.terms.capCount ? rule.newWork?.(command, wallet) : undefined;
  if (work) decision = withinCaps(wallet, work, decision, timeMs);
  if ('refusal' in decision) {
    const aftermath = decision.aftermath ?? refillAfterRefusal(wallet, decision.refusal);
    if (aftermath && !command.isTrial) wallet.apply(aftermath, occasion);
    return refused(decision.refusal, found);
  }
  const decided = decision;
  const isRepeat = 'repeat' in decided;
  if (command.isTrial) {
    const amountMicros = isRepeat ? 0n : (decided.postings.at(-1)?.amountMicros ?? 0n);
    const balanceAfterMicros = found.balanceMicros + amountMicros;
    return accepted(
      wallet,
      command,
      { sequence: 0, amountMicros, balanceAfterMicros },
      found,
      false,
    );
  }
  const receipt = isRepeat
    ? decided.repeat
    : asOneWrite(wallet, occasion, circumstances, () => carryOut(wallet, decided, occasion));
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
