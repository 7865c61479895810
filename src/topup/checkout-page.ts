import { applyDecorators } from '@nestjs/common';
import { MayFail } from '../http/openapi/decorators';
import { FailsClosed } from '../http/route-policy';
import type { WalletRequest } from '../http/wallet-request';
import type { Opened } from '../payments/checkout/topup-keys.service';
import type { TopupSession } from './topup.dto';

/** For a route that answers with the URL of a Checkout page. */
export const OpensPage = (): MethodDecorator =>
  applyDecorators(
    FailsClosed({ url: null }),
    MayFail(
      'origin_not_allowed',
      'wallet_suspended',
      'idempotency_mismatch',
      'not_enabled',
      'upstream_error',
    ),
  );

export function answerPage(request: WalletRequest, { url, replayed }: Opened): TopupSession {
  if (replayed) request.res?.setHeader('Idempotent-Replayed', 'true');
  return { url };
}
