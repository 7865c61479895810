import { setTimeout as sleep } from 'node:timers/promises';
import type { Fleet } from '../rig/fleet';
import type { Journal } from './journal';
import type { Writer } from './writer';

const PAUSE_MS = 50;

/** Reads the feed of events, from whichever instance answers, and notes each in the journal. */
export function followEvents(fleet: Fleet, writer: Writer, journal: Journal) {
  const query = new URLSearchParams({ limit: '100' });
  const lastSequences = new Map<string, number>();
  let isStopping = false;

  /** Reads on to the present end of the feed. */
  async function catchUp() {
    for (;;) {
      const path = `/io/wallet/events?${query}`;
      const request = { method: 'GET', path, headers: fleet.credentials.product };
      const [{ status, body }] = (await writer.transport.deliver(request)).answers;
      if (status !== 200) return writer.surprise(`The feed answered ${JSON.stringify(body)}`);
      query.set('cursor', body.nextCursor);
      if (body.items.length === 0) return;
      body.items.forEach(note);
    }
  }

  function note({ id, data: { user_id, sequence } }) {
    const last = lastSequences.get(user_id);
    if (sequence <= last)
      writer.surprise(`The feed gave ${user_id}'s event ${sequence} after ${last}`);
    lastSequences.set(user_id, sequence);
    journal.record({ user_id, type: 'event', key: id });
    writer.transport.counts.events += 1;
  }

  const following = (async () => {
    while (!isStopping) await catchUp().then(() => sleep(PAUSE_MS));
  })().catch((error) => writer.surprise(error.stack));

  return {
    catchUp,
    stop() {
      isStopping = true;
      return following;
    },
  };
}
