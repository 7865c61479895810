import { Injectable } from '@nestjs/common';
import { type Author, type Deed, recordAudit } from '../../audit/record-audit';
import { uniqueId } from '../../common/unique-ids';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { ApiError, invalidField } from '../../http/api-error';
import { Dispatcher } from '../delivery/dispatcher.service';
import { createSecret } from '../delivery/signing';
import { takeFeedTurn } from '../feed/event.store';
import { Relay } from '../feed/relay.service';
import * as store from './endpoint.store';
import type { Endpoint, EndpointTerms } from './endpoint.store';

export const MAX_ENDPOINTS = 20;
const MAX_SECRETS = 5;

/** Who changes an endpoint, and why. */
export interface Cause {
  readonly author: Author;
  readonly reason?: string;
}

type Details = Pick<Deed, 'before' | 'after'>;

export function existing<Found>(endpoint: Found | undefined): Found {
  if (endpoint) return endpoint;
  throw new ApiError('not_found', { message: 'No such endpoint' });
}

export const find = async (session: Session, id: string) =>
  existing((await store.listEndpoints(session, id))[0]);

export function audit(session: Session, by: Cause, id: string, deed: string, details?: Details) {
  const { author, reason } = by;
  return recordAudit(session, author, {
    action: `endpoint.${deed}`,
    subject: id,
    reason,
    ...details,
  });
}

/** A URL's query may hold a token, and the audit log is kept for ever. */
const forAudit = ({ url, types }: EndpointTerms) => ({ url: url.split('?')[0], types });

/** Where events are sent. Each change commits with its audit record. */
@Injectable()
export class Endpoints {
  constructor(
    private readonly database: Database,
    private readonly relay: Relay,
    private readonly dispatcher: Dispatcher,
  ) {}

  list(): Promise<Endpoint[]> {
    return this.database.use(store.listEndpoints);
  }

  read(id: string): Promise<Endpoint> {
    return this.database.use((session) => find(session, id));
  }

  async create(by: Cause, terms: EndpointTerms) {
    const [id, secret] = [uniqueId('ep'), createSecret()];
    // What has already happened is not for this endpoint.
    await this.relay.step();
    const endpoint = await this.inTurn(async (session) => {
      if ((await store.listEndpoints(session)).length >= MAX_ENDPOINTS) {
        const message = `There can be at most ${MAX_ENDPOINTS} endpoints: delete one first`;
        throw new ApiError('invalid_request', { message });
      }
      await store.insertEndpoint(session, id, terms, secret);
      await audit(session, by, id, 'create', { after: forAudit(terms) });
      return find(session, id);
    });
    return { endpoint, secret };
  }

  change(by: Cause, id: string, terms: EndpointTerms): Promise<Endpoint> {
    return this.inTurn(async (session) => {
      const before = forAudit(await find(session, id));
      await store.saveTerms(session, id, terms);
      await audit(session, by, id, 'change', { before, after: forAudit(terms) });
      return find(session, id);
    });
  }

  async setStatus(by: Cause, id: string, status: Endpoint['status']): Promise<Endpoint> {
    const changed = await this.inTurn(async (session) => {
      const endpoint = await find(session, id);
      if (endpoint.status === status) return endpoint;
      if (status === 'enabled') await store.enableEndpoint(session, id);
      else await store.disableEndpoint(session, id, 'staff');
      await audit(session, by, id, status === 'enabled' ? 'enable' : 'disable');
      return find(session, id);
    });
    this.dispatcher.wake(id);
    return changed;
  }

  /** Every older secret goes on signing for a while: a repeat must not end the one in use. */
  rotate(by: Cause, id: string, overlapSeconds: number) {
    return this.inTurn(async (session) => {
      const { secrets, nowMs } = existing(await store.readSecrets(session, id));
      const endMs = nowMs + overlapSeconds * 1000;
      const older = (overlapSeconds === 0 ? [] : secrets).map(({ secret, untilMs = endMs }) => ({
        secret,
        untilMs: Math.min(untilMs, endMs),
      }));
      if (older.length >= MAX_SECRETS) {
        throw invalidField('overlap_seconds', `must be 0 while ${MAX_SECRETS} secrets are in use`);
      }
      const secret = createSecret();
      await store.saveSecrets(session, id, [{ secret }, ...older]);
      await audit(session, by, id, 'rotate', { after: { overlap_seconds: overlapSeconds } });
      return { endpoint: await find(session, id), secret };
    });
  }

  delete(by: Cause, id: string): Promise<void> {
    return this.inTurn(async (session) => {
      const before = forAudit(await find(session, id));
      await store.markDeleted(session, id);
      await audit(session, by, id, 'delete', { before });
    });
  }

  /** No other change runs meanwhile, and no relay queues for an endpoint that is going. */
  private inTurn<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    return this.database.transaction(async (session) => {
      await takeFeedTurn(session);
      return work(session);
    });
  }
}
