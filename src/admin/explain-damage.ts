import { ApiError } from '../http/api-error';
import { DamagedWalletError } from '../ledger/damage';

/** Staff may learn which wallet failed and why, where a product gets a bare 500. */
export function explainDamage(error: unknown): never {
  if (!(error instanceof DamagedWalletError)) throw error;
  const message = `The rows of the wallet ${JSON.stringify(error.userId)} are damaged; \`universal-wallet verify\` says how`;
  throw new ApiError('internal_error', { message });
}
