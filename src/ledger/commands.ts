/** What the rest of the application needs to give the ledger a command. */
export { type Origin, type Reach, SYSTEM } from './origin';
export type { AnswerTo, Command, CommandOf } from './rules';
export type { Deduct } from './rules/charges/deduct';
export type { Refund } from './rules/charges/refund';
export type { Adjust } from './rules/credits/adjust';
export type { Grant } from './rules/credits/grant';
export type { OpenBalance } from './rules/credits/open-balance';
export type { PostPayment } from './rules/credits/payment';
export type { Work } from './rules/work';
