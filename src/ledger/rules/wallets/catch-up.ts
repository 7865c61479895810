import { post, type Rule, type WalletCommand } from '../rule';

/** Does nothing but what precedes every command: let all that is due take effect. */
export const catchUp: Rule<WalletCommand<'catchUp'>> = { decide: () => post() };
