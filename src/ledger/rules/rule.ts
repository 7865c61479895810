import type { Decimal } from '../../common/amounts';
import type { Usage } from '../../common/prices';
import type { ErrorCode } from '../../http/error-catalogue';
import type { News } from '../events';
import type { Origin } from '../origin';
import type { Refusal } from '../outcomes';
import type { Allowance, Cap, CapTotal, Terms } from '../terms';
import type {
  DebtFill,
  EntryType,
  Hold,
  Pointer,
  Purpose,
  Receipt,
  Remarks,
  Share,
  Spending,
  Wallet,
} from '../wallet';

/** What every command has. */
export interface WalletCommand<Kind extends string = string> {
  readonly kind: Kind;
  readonly userId: string;
  readonly origin: Origin;
  readonly idempotencyKey?: string;
  /** Only asks what the outcome would be. */
  readonly isTrial?: boolean;
}

/** The rows that a rule wants loaded. */
export interface Needs {
  readonly holds?: readonly Pointer[];
  readonly entries?: readonly Pointer[];
  /** Digests of keys other than the command's own. */
  readonly keys?: readonly string[];
  /** The most that it may draw from grants. */
  readonly spendMicros?: bigint;
  /** A payment's corrections, and the debt that was filled since the first of them. */
  readonly payment?: string;
  readonly grant?: number;
  readonly notice?: number;
  readonly allowances?: boolean;
  readonly capNamed?: string;
  /** Set by the engine: the caps that cover these, and the holds and grants that are due by then. */
  readonly capsOver?: readonly Purpose[];
  readonly dueByMs?: number;
}

/** An entry that a rule asks for. The wallet gives it its number and the balance after it. */
export interface Posting extends Spending, Remarks {
  readonly type: EntryType;
  readonly amountMicros: bigint;
  /** The grants that the amount leaves or enters. The rest of it never expires. */
  readonly shares?: readonly Share[];
  readonly count?: Decimal;
  readonly usage?: Usage;
  readonly unpaidMicros?: bigint;
  readonly reason?: string;
  readonly stripeSessionId?: string;
  /** For an opening balance that the user paid for in an earlier system. */
  readonly isPaid?: boolean;
}

export interface Change {
  /** The last one is the command's main entry. */
  readonly postings: readonly Posting[];
  /** A hold that is new or has changed. */
  readonly hold?: Hold;
  /** The hold keeps this write's receipt, for repeats that bring no key. */
  readonly settles?: boolean;
  /** What is left of each fill that credits return from. */
  readonly debtFills?: readonly DebtFill[];
  readonly suspended?: boolean;
  /** The terms that change. */
  readonly terms?: Terms;
  /** `recountMs` has the bounds of the periods whose totals are counted anew from the entries. */
  readonly cap?: { name: string; cap: Cap | undefined; recountMs?: readonly number[] };
  readonly capTotals?: readonly CapTotal[];
  readonly allowance?: { name: string; allowance: Allowance | undefined };
  /** Without a time, the notice is used up. */
  readonly notice?: { grantSequence: number; expiresAtMs: number | undefined };
  readonly news?: readonly News[];
  /** Kept with the command's key, for an answer that its entry cannot give again. */
  readonly memo?: Receipt['memo'];
}

export type Decision =
  | Change
  /** A refusal moves no credits, but may leave a mark or an event. */
  | { readonly refusal: Refusal; readonly aftermath?: Change }
  | { readonly repeat: Receipt };

/** One kind of write. Every function here is pure. */
export interface Rule<Command extends WalletCommand, Answer = undefined> {
  /**
   * Asked again after each load, until nothing is missing, so one row can lead to the next.
   * `used` is what the command's key was used for; its entry is loaded unasked.
   */
  needs?(command: Command, wallet: Wallet, used: Receipt | undefined): Needs;

  decide(wallet: Wallet, command: Command, nowMs: number): Decision;

  /** For a write that pays for work not yet done, which a cap may refuse. */
  newWork?(command: Command, wallet: Wallet): Spending | undefined;

  /** What the outcome tells beyond its entry. A replay must get the same from the same receipt. */
  answer?(wallet: Wallet, receipt: Receipt, command: Command): Answer;

  /** In place of the caller's key, for a write that a wallet gets only once. */
  readonly fixedKey?: string;

  /** The request by its meaning: two with one key are the same if these are equal. */
  meaning?(command: Command, wallet: Wallet): readonly (string | number | bigint | undefined)[];

  /** What a used key stands for today. Without this, or on `undefined`, it replays. */
  reviewKey?(wallet: Wallet, used: Receipt, command: Command): 'freed' | Refusal | undefined;

  /** The refusal for a key that was used for another request, if not `KEY_MISMATCH`. */
  mismatch?(wallet: Wallet, used: Receipt, command: Command): Refusal;
}

export const post = (...postings: Posting[]): Change => ({ postings });

export const refuse = (refusal: Refusal) => ({ refusal });

export const refusal = (code: ErrorCode, details?: Partial<Refusal>): Refusal => ({
  reason: code,
  code,
  ...details,
});

/** A 400 whose message is the field's name followed by what is wrong with it. */
export const badField = (reason: string, param: string, fault: string): Refusal =>
  refusal('invalid_request', { reason, param, message: `${param} ${fault}` });

export const noSuch = (thing: string): Refusal =>
  refusal('not_found', { reason: `${thing}_not_found`, message: `No such ${thing}` });

export const tooLittle = (requiredMicros: bigint): Refusal => ({
  reason: 'insufficient_balance',
  code: 'insufficient_balance',
  requiredMicros,
});

export const KEY_MISMATCH = refusal('idempotency_mismatch', { param: 'idempotency_key' });
