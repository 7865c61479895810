import type { PeriodUnit } from '../../../common/periods';
import { WITH_VIEWS } from '../../../database/cluster/routing';
import type { Statement } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import { type Cap, type CapTotal, EACH_MEMBER, type PeriodTotal } from '../../terms';
import type { Purpose } from '../../wallet';
import { RowSet } from '../arrays';
import { BUCKET, CAP_COVERS, COUNTED_AT } from '../cap-spending';
import { inMs } from '../rows';
import { byName, gather, type Of, read, saveChanges, type Table, write } from '../table';
import { firstSequenceAt } from '../time-range';

export const CAP_COLUMNS = `cap.user_id, cap.name, owner, limit_micros, period, time_zone,
  ${inMs('starts_at')} AS starts_at_ms, cap.product, features, cap.member`;

type StoredPeriod = [startMs: number, endMs: number, spentMicros: string, isReached: boolean];

export interface CapRow {
  user_id: string;
  name: string;
  owner: string | null;
  limit_micros: string;
  period: PeriodUnit;
  time_zone: string;
  starts_at_ms: number | null;
  product: string | null;
  features: string[] | null;
  member: string;
  bucket?: string;
  periods?: StoredPeriod[] | null;
}

export const readCap = (row: CapRow): Cap => ({
  name: row.name,
  owner: row.owner ?? undefined,
  limitMicros: BigInt(row.limit_micros),
  period: row.period,
  timeZone: row.time_zone,
  startsAtMs: row.starts_at_ms ?? undefined,
  product: row.product ?? undefined,
  features: row.features ?? undefined,
  member: row.member || undefined,
});

export const readPeriods = ({ periods }: CapRow): PeriodTotal[] =>
  (periods ?? []).map(([startMs, endMs, spent, isReached]) => {
    return { startMs, endMs, spentMicros: BigInt(spent), isReached };
  });

const purposes = new RowSet<Of<Purpose>>({
  'user_id text': ([wallet]) => wallet.userId,
  'feature text': ([, purpose]) => purpose.feature,
  'product text': ([, purpose]) => purpose.product,
  'member text': ([, purpose]) => purpose.member,
});

// The members are named for the index, so that a charge never reads the caps of other members.
const READ_COVERING: Statement = {
  name: 'read_covering_caps',
  text: `
    SELECT covering.* FROM ${purposes.table()}, LATERAL (
      SELECT ${CAP_COLUMNS}, ${BUCKET('given')} AS bucket, (
        SELECT periods FROM cap_totals
        WHERE user_id = cap.user_id AND name = cap.name AND member = ${BUCKET('given')}) AS periods
      FROM caps cap
      WHERE cap.user_id = given.user_id AND cap.member = ANY(ARRAY['', '${EACH_MEMBER}', given.member])
        AND ${CAP_COVERS('given')}
      ORDER BY name) covering`,
};

const READ_NAMED: Statement = {
  name: 'read_named_caps',
  text: `
    SELECT named.* FROM ${byName.table()}, LATERAL (
      SELECT ${CAP_COLUMNS} FROM caps cap WHERE user_id = given.user_id AND name = given.name LIMIT 1
    ) named`,
};

function take(wallet: Draft, row: CapRow): void {
  const { name, bucket: member } = row;
  wallet.caps.load(name, readCap(row));
  if (member === undefined || !row.periods) return;
  wallet.capTotals.load(`${name}\0${member}`, { name, member, periods: readPeriods(row) });
}

const capRows = new RowSet<Of<Cap>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, cap]) => cap.name,
  'owner text': ([, cap]) => cap.owner,
  'limit_micros bigint': ([, cap]) => String(cap.limitMicros),
  'period text': ([, cap]) => cap.period,
  'time_zone text': ([, cap]) => cap.timeZone,
  'starts_at time': ([, cap]) => cap.startsAtMs,
  'product text': ([, cap]) => cap.product,
  'features jsonb': ([, cap]) => cap.features && JSON.stringify(cap.features),
  'member text': ([, cap]) => cap.member ?? '',
});

const saveCaps = saveChanges('caps', (wallet) => wallet.caps, byName, capRows);

const writePeriod = ({ startMs, endMs, spentMicros, isReached }: PeriodTotal) =>
  `[${startMs},${endMs},"${spentMicros}",${isReached}]`;

const totalRows = new RowSet<Of<CapTotal>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, total]) => total.name,
  'member text': ([, total]) => total.member,
  'periods json': ([, total]) => `[${total.periods.map(writePeriod).join()}]`,
});

const SAVE_TOTALS: Statement = {
  name: 'save_cap_totals',
  text: totalRows.upsertInto('cap_totals', ['user_id', 'name', 'member']),
};

const FORGET_TOTALS = 'DELETE FROM cap_totals WHERE user_id = $1 AND name = $2';

// In the database, since a period may have a million charges by thousands of members.
const RECOUNT = `
  INSERT INTO cap_totals (user_id, name, member, periods) ${WITH_VIEWS}
  SELECT user_id, name, bucket, json_agg(json_build_array(
    ($3::float8[])[place], ($3::float8[])[place + 1], spent_micros::text, false) ORDER BY place)
  FROM (
    SELECT cap.user_id, cap.name, ${BUCKET('entries')} AS bucket,
           width_bucket(${COUNTED_AT}, $4::timestamptz[]) AS place, -sum(amount_micros) AS spent_micros
    FROM caps cap JOIN entries USING (user_id)
    WHERE user_id = $1 AND cap.name = $2 AND ${CAP_COVERS('entries')}
      AND sequence >= ${firstSequenceAt('$1', '($4::timestamptz[])[1]')}
    GROUP BY 1, 2, 3, 4) counted
  WHERE place > 0 AND place < cardinality($3::float8[]) GROUP BY 1, 2, 3`;

export const caps: Table = {
  load(session, wants) {
    const covered: Of<Purpose>[] = [];
    const named: Of<string>[] = [];
    for (const [wallet, { capsOver, capNamed }] of wants) {
      if (capNamed !== undefined && wallet.caps.ask(capNamed)) named.push([wallet, capNamed]);
      if (!capsOver) continue;
      for (const purpose of capsOver) {
        const question = `caps\0${purpose.feature}\0${purpose.product ?? ''}\0${purpose.member ?? ''}`;
        if (purpose.feature && wallet.questions.ask(question)) covered.push([wallet, purpose]);
      }
    }
    return [
      ...read(session, READ_COVERING, [purposes, covered], take),
      ...read(session, READ_NAMED, [byName, named], take),
    ];
  },

  save(session, wallets) {
    const totals = gather(wallets, (wallet) =>
      wallet.capTotals.takeChanges().map(([, row]) => row),
    );
    const writes = [
      ...write(session, SAVE_TOTALS, totalRows, totals as Of<CapTotal>[]),
      ...saveCaps(session, wallets),
    ];
    for (const [{ userId }, [name, boundsMs = []]] of gather(wallets, (wallet) =>
      wallet.recounts.takeChanges(),
    )) {
      writes.push(session.query(FORGET_TOTALS, [userId, name]));
      const times = boundsMs.map((timeMs) => new Date(timeMs).toISOString());
      if (times.length > 0) writes.push(session.query(RECOUNT, [userId, name, boundsMs, times]));
    }
    return writes;
  },
};
