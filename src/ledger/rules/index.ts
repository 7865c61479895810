import { deleteAllowance, setAllowance } from './allowances/set-allowance';
import { deleteCap, setCap } from './caps/set-cap';
import { deduct } from './charges/deduct';
import { refund } from './charges/refund';
import { adjust } from './credits/adjust';
import { announceExpiry } from './credits/expiry';
import { grant } from './credits/grant';
import { openBalance } from './credits/open-balance';
import { postPayment } from './credits/payment';
import { voidGrant } from './credits/void';
import { capture } from './holds/capture';
import { extend } from './holds/extend';
import { release } from './holds/release';
import { reserve } from './holds/reserve';
import type { Rule, WalletCommand } from './rule';
import { setAlerts } from './wallets/alerts';
import { announce } from './wallets/announce';
import { catchUp } from './wallets/catch-up';
import { beginErasure } from './wallets/erasure';
import { openPools } from './wallets/open-pools';
import { setRefill, takeRefillMark } from './wallets/refill';
import { setSuspension } from './wallets/suspension';

/** Every kind of write, under the `kind` of its command. */
const RULES = {
  deduct,
  refund,
  reserve,
  extend,
  capture,
  release,
  grant,
  voidGrant,
  openBalance,
  adjust,
  postPayment,
  announceExpiry,
  setCap,
  deleteCap,
  setAllowance,
  deleteAllowance,
  setSuspension,
  setAlerts,
  setRefill,
  takeRefillMark,
  announce,
  catchUp,
  openPools,
  beginErasure,
};

type Rules = typeof RULES;

export type CommandOf<Kind extends keyof Rules> = Parameters<Rules[Kind]['decide']>[1];

export type Command = CommandOf<keyof Rules>;

export type AnswerTo<Given extends Command> = ReturnType<
  NonNullable<Rules[Given['kind']]['answer']>
>;

export function ruleFor({ kind }: Command): Rule<WalletCommand, unknown> {
  return RULES[kind];
}
