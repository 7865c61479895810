import { cpus } from 'node:os';
import type { Scene } from './strikes/scene';

const table = (rows: unknown[][]) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)]
    .map((cells) => `| ${cells.map((cell) => cell.toLocaleString('en')).join(' | ')} |`)
    .join('\n');

/** The run in Markdown, fit to publish. */
export async function summarize({ workload, database }: Scene, run) {
  const { tally, writeCount, transport } = workload.writer;
  const [stored] = await database.query(`
    SELECT count(*)::int AS entries, count(DISTINCT user_id)::int AS wallets,
           current_setting('server_version') AS version FROM entries`);
  const kinds = Object.entries(tally).sort(([, left], [, right]) => right.accepted - left.accepted);

  return [
    table([
      ['Run', ''],
      ['Seed', run.seed],
      ['Writes', writeCount()],
      ['Requests', transport.counts.requests],
      ['Retries', transport.counts.retries],
      ['Copies sent to a second instance', transport.counts.copies],
      ['Entries stored', stored.entries],
      ['Events read from the feed', transport.counts.events],
      ['Wallets', stored.wallets],
      ['Seconds', Math.round((Date.now() - run.startedAtMs) / 1000)],
      ['Findings', Object.keys(run.findings).join(', ') || 'none'],
      ['`verify`', run.verdict],
      [
        'Machine',
        `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, PostgreSQL ${stored.version}`,
      ],
    ]),
    table([
      ['Write', 'Accepted', 'Refused'],
      ...kinds.map(([kind, { accepted, refused }]) => [kind, accepted, refused]),
    ]),
    table([['After writes', 'Fault', 'What it showed'], ...run.strikes]),
  ].join('\n\n');
}
