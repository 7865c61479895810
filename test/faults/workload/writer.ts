import { bodyOf } from '../../support';
import { sign } from '../../support/stripe';
import { FEATURE, type Fleet } from '../rig/fleet';
import type { Journal } from './journal';
import { createTransport, type Request } from './transport';

const MAX_SURPRISES_KEPT = 20;

/** By kind of write: its main entry, the answer's field for the amount, and why it may be refused. */
const KINDS = {
  deduct: { type: 'deduct', field: 'deducted', sign: -1, refusals: ['denied', 'wallet_suspended'] },
  hold: {
    type: 'hold',
    field: 'held',
    sign: -1,
    refusals: ['insufficient_balance', 'cap_reached', 'wallet_suspended', 'hold_captured'],
  },
  'uncapped hold': {
    type: 'hold',
    field: 'held',
    sign: -1,
    refusals: ['insufficient_balance', 'wallet_suspended'],
  },
  extension: {
    type: 'extension',
    field: 'held',
    sign: -1,
    refusals: ['insufficient_balance', 'wallet_suspended', 'hold_expired'],
  },
  capture: { type: 'deduct', field: 'deducted', sign: -1, refusals: ['insufficient_balance'] },
  release: { type: 'hold_release', field: 'released', sign: 1, refusals: [] },
  refund: { type: 'refund', field: 'refunded', sign: 1, refusals: [] },
  'late refund': { type: 'refund', field: 'refunded', sign: 1, refusals: ['already_refunded'] },
  grant: { type: 'grant', field: 'granted', sign: 1, refusals: ['expires_at'] },
  adjustment: { type: 'adjustment', sign: 1, refusals: ['insufficient_balance'] },
  suspension: { type: 'suspension', refusals: ['not_found'] },
  void: { type: 'void', refusals: [] },
};

export interface Write extends Request {
  kind: keyof typeof KINDS;
  userId: string;
  key: string;
  /** What an accepted write must move, as its answer states it; of a list, any one. */
  credits?: number | number[];
  /** The hold that an extension is about, since its answer has no id. */
  holdId?: string;
  /** The same for a void and its grant. */
  transactionId?: string;
}

export type Writer = ReturnType<typeof createWriter>;

export const toMicros = (credits: number) => Math.round(credits * 1e6);

/** An id without its prefix, and with its tag in decimal, as SQL can build it. */
export const bare = (id?: string) =>
  id?.split('_')[1].replace(/x(\w+)/, (_, tag) => `x${parseInt(tag, 36)}`);

function refusalIn(body) {
  return body.statusCode ? (body.param ?? body.code) : body.allowed === false && 'denied';
}

/** Whether all that was asked for moved, or else all that there was and the rest is `unpaid`. */
function isPaid({ credits }: Write, { unpaid = 0, balanceAfter, ...body }, field: string) {
  const owed = [credits].flat().map(toMicros);
  const isWhole = owed.includes(toMicros(body[field]) + toMicros(unpaid));
  return isWhole && (unpaid === 0 || balanceAfter <= 0);
}

/** Makes writes, and notes in the journal what the caller was told about each. */
export function createWriter(fleet: Fleet, journal: Journal) {
  const transport = createTransport(fleet);
  const tally: Record<string, { accepted: number; refused: number }> = {};
  /** Answers that no fault excuses, such as a 500. */
  const surprises: string[] = [];
  let writeCount = 0;

  function surprise(description: string) {
    if (surprises.length < MAX_SURPRISES_KEPT) surprises.push(description);
  }

  function count(kind: string, isAccepted: boolean) {
    tally[kind] ??= { accepted: 0, refused: 0 };
    tally[kind][isAccepted ? 'accepted' : 'refused'] += 1;
    writeCount += 1;
  }

  /** Copies may differ: credits can arrive between them, or a hold expire and free its key. */
  function note(write: Write, bodies, wasInDoubt: boolean, name: string = write.kind) {
    const { kind, userId, key, credits } = write;
    const { type, field, sign, refusals } = KINDS[kind] as never;
    const id = bare(write.holdId ?? write.transactionId);
    const told = { user_id: userId, type, key, was_in_doubt: wasInDoubt, id };
    const accepted = new Map();
    for (const body of bodies) {
      const refusal = refusalIn(body);
      if (body.cap) transport.counts.capped += 1;
      // Releasing a hold that has expired moves nothing.
      if (body.released === 0) continue;
      if (!refusal) accepted.set(JSON.stringify(body), body);
      const isExpected = refusal
        ? refusals.includes(refusal)
        : !field || isPaid(write, body, field);
      if (!isExpected) surprise(`${kind} ${key} of ${credits} got ${JSON.stringify(body)}`);
    }

    for (const body of accepted.values()) {
      journal.record({
        ...told,
        accepted: true,
        id: id ?? bare(body.transactionId ?? body.holdId),
        amount_micros: sign && sign * toMicros(body[field] ?? credits),
        // A repeated extension moves nothing, and tells the balance of its own time.
        balance_after_micros:
          kind === 'extension' ? undefined : sign && toMicros(body.balanceAfter),
        taken_micros: body.voided && toMicros(body.voided),
      });
    }
    if (accepted.size === 0) journal.record({ ...told, accepted: false });
    const last = [...accepted.values()].at(-1);
    count(last?.unpaid > 0 ? 'partial capture' : name, accepted.size > 0);
    return last;
  }

  /** A product's write. `fields` go into the body. */
  function asProduct(kind, path: string, userId: string, key: string, credits, fields = {}): Write {
    const body = { user_id: userId, idempotency_key: key, ...fields };
    const headers = fleet.credentials.product;
    return { kind, userId, key, credits, path: `/io/wallet/${path}`, body, headers };
  }

  function staffRequest(path: string, body?): Request {
    return { path: `/admin/api/${path}`, body, headers: fleet.credentials.staff };
  }

  function asStaff(kind, path: string, userId: string, key: string, credits, body): Write {
    return { kind, userId, key, credits, ...staffRequest(`wallets/${userId}/${path}`, body) };
  }

  /** Makes a write that the journal knows nothing of. Of two answers, gives the lower status. */
  async function ask(name: string, request: Request, { excused = [], twice = false } = {}) {
    const { answers } = await transport.deliver(request, twice);
    for (const { status, body } of answers) {
      if (status !== 200 && !excused.includes(status)) {
        surprise(`${name} at ${request.path} got ${JSON.stringify(body)}`);
      }
    }
    const [best] = answers.sort((left, right) => left.status - right.status);
    count(name, best.status === 200);
    return best;
  }

  async function sendEvent(event, twice = false) {
    const body = JSON.stringify(event);
    const headers = { 'stripe-signature': sign(body) };
    await ask('Stripe event', { path: '/io/wallet/webhook', body, headers }, { twice });
  }

  return {
    tally,
    surprises,
    surprise,
    transport,
    writeCount: () => writeCount,
    asProduct,
    asStaff,
    staffRequest,
    ask,
    /** Notes terms that the books must keep. */
    promise: journal.record,
    sendEvent,

    /** The URL of a Checkout page, unless the user has had too many, or Stripe seemed too slow. */
    async openPage(path: string, body): Promise<string | null> {
      const request = { path: `/io/wallet/${path}`, body, headers: fleet.credentials.product };
      return (await ask('Checkout page', request, { excused: [429, 502] })).body.url;
    },

    /** What a staff route says. */
    async read(path: string) {
      const { answers } = await transport.deliver({ ...staffRequest(path), method: 'GET' });
      return bodyOf(answers[0]);
    },

    charge: (userId: string, key: string, count: number) =>
      asProduct('deduct', 'deduct', userId, key, count, { feature: FEATURE, count }),

    adjustment: (userId: string, key: string, credits: number) =>
      asStaff('adjustment', 'adjustments', userId, key, credits, {
        credits,
        reason: 'A correction',
        idempotency_key: key,
      }),

    /** The body of the answer if the write was accepted. */
    async make(write: Write, twice = false) {
      const { answers, wasInDoubt } = await transport.deliver(write, twice);
      return note(
        write,
        answers.map(({ body }) => body),
        wasInDoubt,
      );
    },

    /** Changes terms, such as a rate, by a request that can be repeated without a key. */
    async set(caller: 'staff' | 'product', method: string, path: string, body?, twice = false) {
      const request = { method, path, body, headers: fleet.credentials[caller] };
      const { answers, wasInDoubt } = await transport.deliver(request, twice);
      const mayBeGone = method === 'DELETE' && (wasInDoubt || answers.length > 1);
      const refusal = answers.find(({ status }) => status >= 300 && !(status === 404 && mayBeGone));
      if (refusal) surprise(`${method} ${path} got ${JSON.stringify(refusal.body)}`);
      count('change of terms', !refusal);
    },

    /** Delivers Stripe's events about a payment, after which it must be worth `credits`. */
    async sendEvents(userId: string, sessionId: string, events, credits: number, twice = false) {
      for (const event of events) await sendEvent(event, twice);
      const told = { user_id: userId, type: 'payment', key: sessionId, accepted: true };
      journal.record({ ...told, amount_micros: toMicros(credits) });
    },

    /** For each charge, the body of its answer if it was accepted. */
    async makeBatch(charges: Write[], twice = false) {
      const body = { items: charges.map(({ body }) => body) };
      const request = { path: '/io/wallet/deduct/batch', body, headers: fleet.credentials.product };
      const { answers, wasInDoubt } = await transport.deliver(request, twice);
      return charges.map((charge, index) => {
        const bodies = answers.map(({ body }) => body.results?.[index] ?? body);
        return note(charge, bodies, wasInDoubt, 'batch item');
      });
    },
  };
}
