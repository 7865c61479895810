import { type ErasureStep, renaming } from '../database/erasure';
import { takeFeedTurn } from './feed/event.store';

/** The rest is free text, such as a cap's name or a member. */
const KEPT_TEXTS = [
  'transaction_id',
  'hold_id',
  'stripe_session_id',
  'product',
  'feature',
  'reason',
];

// Cursors name these rows, so they stay, with every field that their type promises.
const renameEvents = renaming('events', 'position', {
  data: `(
    SELECT json_object_agg(key, CASE
      WHEN key = 'user_id' THEN to_json($2::text)
      WHEN key = 'member' THEN 'null'
      WHEN json_typeof(value) <> 'string' OR key LIKE '%\\_at' OR key = ANY('{${KEPT_TEXTS.join()}}')
        THEN value
      ELSE '""' END)
    FROM json_each(data))`,
});

/** Comes after the outbox is emptied. The turn waits for a relay that had read it before. */
export const EVENTS_ERASURE: readonly ErasureStep[] = [
  async (session, erasure) => {
    await takeFeedTurn(session);
    return renameEvents(session, erasure);
  },
];
