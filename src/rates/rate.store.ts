import { setImmediate as letOthersRun } from 'node:timers/promises';
import { PICOS_PER_MICRO, readPrice, type StoredPrice, storePrice } from '../common/prices';
import { formatTime } from '../common/times';
import { readClockMs } from '../database/clock';
import type { Session } from '../database/session';
import { emptyTimeline, type Rate, type Timeline, timelineAt } from './timeline';

/** About a millisecond of work, after which waiting charges have their turn. */
const ROWS_AT_A_TIME = 200;

const READ = `
  SELECT * FROM (
    SELECT feature, -1::float8 AS effective_at_ms, label, unit, false AS is_imported,
           json_build_object('unitPicos', (rate_micros::numeric * ${PICOS_PER_MICRO})::text) AS price
    FROM rates
    UNION ALL
    SELECT feature, extract(epoch FROM effective_at) * 1000, label, unit, is_imported, price
    FROM rate_versions) versions
  WHERE $1::text[] IS NULL OR feature = ANY($1) ORDER BY feature, effective_at_ms`;

interface Row {
  feature: string;
  effective_at_ms: number;
  label: string | null;
  unit: string | null;
  is_imported: boolean;
  price: StoredPrice;
}

/** In the order of their features. By default, all of them. */
export async function readTimelines(session: Session, nowMs: number, features?: string[]) {
  const timelines = new Map<string, Timeline>();
  for (const [index, row] of (await session.query<Row>(READ, [features])).entries()) {
    if (index % ROWS_AT_A_TIME === ROWS_AT_A_TIME - 1) await letOthersRun();
    const timeline = timelines.get(row.feature) ?? emptyTimeline(row.feature);
    const change = {
      effectiveAtMs: row.effective_at_ms,
      label: row.label ?? undefined,
      unit: row.unit ?? undefined,
      price: readPrice(row.price),
      isImported: row.is_imported,
    };
    const scheduled = [...timeline.scheduled, change];
    timelines.set(row.feature, timelineAt({ ...timeline, scheduled }, nowMs));
  }
  return timelines;
}

/** Makes this the only transaction that edits rates, and reads what it may then replace. */
export async function lockTimelines(session: Session, features: string[]) {
  // A new rate has no row to lock, and each record's "before" must be the last one's "after".
  await session.takeTurn('rates');
  const nowMs = await readClockMs(session);
  const found = await readTimelines(session, nowMs, features);
  return { nowMs, timelineOf: (feature: string) => found.get(feature) ?? emptyTimeline(feature) };
}

/** Whether a row of `rates` says all of it. */
const isPlain = ({ price, isImported }: Rate) =>
  !price.parts && price.unitPicos % PICOS_PER_MICRO === 0n && !isImported;

const WRITE_PLAIN = `
  INSERT INTO rates (feature, rate_micros, label, unit)
  SELECT * FROM json_to_recordset($1) AS given (feature text, micros bigint, label text, unit text)
  ON CONFLICT (feature) DO UPDATE
    SET rate_micros = excluded.rate_micros, label = excluded.label, unit = excluded.unit`;

const WRITE_VERSIONS = `
  INSERT INTO rate_versions (feature, effective_at, price, label, unit, is_imported)
  SELECT * FROM json_to_recordset($1) AS given (
    feature text, effective_at timestamptz, price json, label text, unit text, is_imported boolean)`;

/** Replaces all that is stored about these features. */
export async function writeTimelines(session: Session, timelines: readonly Timeline[]) {
  const plain = timelines.flatMap(({ current }) => (current && isPlain(current) ? current : []));
  const plainRows = plain.map(({ feature, price, label, unit }) => ({
    feature,
    micros: String(price.unitPicos / PICOS_PER_MICRO),
    label,
    unit,
  }));
  const versionRows = timelines.flatMap(({ feature, current, scheduled }) => {
    const inForce = current && !isPlain(current) ? [{ ...current, effectiveAtMs: 0 }] : [];
    return [...inForce, ...scheduled].map(({ effectiveAtMs, price, label, unit, isImported }) => ({
      feature,
      effective_at: formatTime(effectiveAtMs),
      price: storePrice(price),
      label,
      unit,
      is_imported: isImported ?? false,
    }));
  });
  const features = timelines.map(({ feature }) => feature);
  await session.pipeline(() => [
    session.query('DELETE FROM rates WHERE feature = ANY($1)', [features]),
    session.query('DELETE FROM rate_versions WHERE feature = ANY($1)', [features]),
    session.query(WRITE_PLAIN, [JSON.stringify(plainRows)]),
    session.query(WRITE_VERSIONS, [JSON.stringify(versionRows)]),
  ]);
}
