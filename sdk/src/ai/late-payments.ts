import type { CaptureRequest } from '../calls/holds';
import type { WalletClient } from '../client';
import { after } from '../work/timers';

const MAX_WAITING = 10_000;
const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;
/** About an hour's worth. */
const MAX_ATTEMPTS = 65;

let waiting = 0;

/** Repeats a capture through an outage, for as long as this process lives. Its key makes that safe. */
export function payLater(wallet: WalletClient, request: CaptureRequest, attempts = 0): void {
  if (attempts === MAX_ATTEMPTS || waiting === MAX_WAITING) return;
  waiting++;
  const waitMs = Math.min(FIRST_WAIT_MS * 2 ** attempts, LONGEST_WAIT_MS);
  after(waitMs * (1 + Math.random() / 4), () => {
    void wallet.capture(request).then(({ error }) => {
      waiting--;
      if (error?.retryable) payLater(wallet, request, attempts + 1);
    });
  });
}
