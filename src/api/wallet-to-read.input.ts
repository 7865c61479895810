import { IsOptional } from 'class-validator';
import type { Caller } from '../auth/caller';
import { ApiError, invalidField } from '../http/api-error';
import { IsUserId } from '../http/input/fields';

export class WalletToReadInput {
  /**
   * Required with a service key. A bearer token reads its own user's wallet.
   * @example 'usr_123'
   */
  @IsOptional()
  @IsUserId()
  user_id?: string;
}

/** For a route with `@Access.reader()`: a service key reads any wallet, and a user their own. */
export function walletToRead(caller: Caller, named: string | undefined): string {
  if (caller.kind === 'service') {
    if (named === undefined) throw invalidField('user_id', 'is required with a service key');
    return named;
  }
  if (caller.userId === undefined) {
    throw new ApiError('unauthorized', { message: 'The admin token works under /admin/api only' });
  }
  if (named !== undefined && named !== caller.userId) {
    throw new ApiError('wallet_access_denied', { param: 'user_id' });
  }
  return caller.userId;
}
