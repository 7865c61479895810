import type { PeriodUnit } from '../../../common/periods';
import { WITH_VIEWS } from '../../../database/cluster/routing';
import type { Statement } from '../../../database/session';
import type { Draft } from '../../engine/draft';
import { type Cap, type CapTotal, EACH_MEMBER, totalKey } from '../../terms';
import type { Purpose } from '../../wallet';
import { RowSet } from '../arrays';
import { MAX_CAPS_AT_HAND } from '../at-hand';
import { BUCKET, CAP_COVERS, COUNTED_AT } from '../cap-spending';
import { inMs, readPeriods, type StoredPeriod, storePeriods } from '../rows';
import { byName, byWallet, gather, type Of, read, saveChanges, type Table, write } from '../table';
import { firstSequenceAt } from '../time-range';

export const CAP_COLUMNS = `cap.user_id, cap.name, owner, limit_micros, period, time_zone,
  ${inMs('starts_at')} AS starts_at_ms, cap.product, features, cap.member`;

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

const READ_ALL: Statement = {
  name: 'read_all_caps',
  text: `
    SELECT every.* FROM ${byWallet.table()}, LATERAL (
      SELECT ${CAP_COLUMNS}, '' AS bucket, (
        SELECT periods FROM cap_totals WHERE user_id = cap.user_id AND name = cap.name AND member = ''
      ) AS periods
      FROM caps cap WHERE user_id = given.user_id ORDER BY name) every`,
};

const totalKeys = new RowSet<Of<[name: string, member: string]>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, [name]]) => name,
  'member text': ([, [, member]]) => member,
});

const READ_TOTALS: Statement = {
  name: 'read_cap_totals',
  text: `
    SELECT total.* FROM ${totalKeys.table()}, LATERAL (
      SELECT user_id, name, member AS bucket, periods FROM cap_totals
      WHERE user_id = given.user_id AND name = given.name AND member = given.member LIMIT 1) total`,
};

function take(wallet: Draft, row: CapRow): void {
  wallet.caps.load(row.name, readCap(row));
  takeTotal(wallet, row);
}

function takeOneOfAll(wallet: Draft, row: CapRow): void {
  take(wallet, row);
  wallet.hasAllCaps = true;
}

function takeTotal(wallet: Draft, row: Pick<CapRow, 'user_id' | 'name' | 'bucket' | 'periods'>) {
  const { name, bucket: member, periods } = row;
  if (member === undefined || !periods) return;
  wallet.capTotals.load(totalKey(name, member), { name, member, periods: readPeriods(periods) });
}

const capRows = new RowSet<Of<Cap>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, cap]) => cap.name,
  'owner text': ([, cap]) => cap.owner,
  'limit_micros bigint': ([, cap]) => cap.limitMicros,
  'period text': ([, cap]) => cap.period,
  'time_zone text': ([, cap]) => cap.timeZone,
  'starts_at time': ([, cap]) => cap.startsAtMs,
  'product text': ([, cap]) => cap.product,
  'features jsonb': ([, cap]) => cap.features && JSON.stringify(cap.features),
  'member text': ([, cap]) => cap.member ?? '',
});

const saveCaps = saveChanges('caps', (wallet) => wallet.caps, byName, capRows);

const totalRows = new RowSet<Of<CapTotal>>({
  'user_id text': ([wallet]) => wallet.userId,
  'name text': ([, total]) => total.name,
  'member text': ([, total]) => total.member,
  'periods json': ([, total]) => JSON.stringify(storePeriods(total.periods)),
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

function totalsToRead(wallet: Draft, member: string): Of<[string, string]>[] {
  return wallet
    .knownCaps()
    .filter((cap) => cap.member === EACH_MEMBER && wallet.capTotals.ask(totalKey(cap.name, member)))
    .map(({ name }) => [wallet, [name, member]]);
}

/** A wallet with few caps reads them all, once, and then has them at hand. */
export const caps: Table = {
  load(session, wants) {
    const all: Of<unknown>[] = [];
    const covered: Of<Purpose>[] = [];
    const named: Of<string>[] = [];
    const ofMembers: Of<[string, string]>[] = [];
    for (const [wallet, { capsOver, capNamed }] of wants) {
      if (capNamed !== undefined && wallet.caps.ask(capNamed)) named.push([wallet, capNamed]);
      if (!capsOver) continue;
      const hasFew = (wallet.terms.capCount ?? 0) <= MAX_CAPS_AT_HAND;
      for (const purpose of capsOver) {
        const { feature, product = '', member = '' } = purpose;
        if (!feature) continue;
        if (wallet.hasAllCaps) {
          if (member) ofMembers.push(...totalsToRead(wallet, member));
        } else if (hasFew) {
          if (wallet.questions.ask('all caps')) all.push([wallet, purpose]);
        } else if (wallet.questions.ask(`caps\0${feature}\0${product}\0${member}`)) {
          covered.push([wallet, purpose]);
        }
      }
    }
    return [
      ...read(session, READ_ALL, [byWallet, all], takeOneOfAll),
      ...read(session, READ_TOTALS, [totalKeys, ofMembers], takeTotal),
      ...read(session, READ_COVERING, [purposes, covered], take),
      ...read(session, READ_NAMED, [byName, named], take),
    ];
  },

  save(session, wallets) {
    const totals: Of<CapTotal>[] = [];
    for (const wallet of wallets) {
      for (const [, total] of wallet.capTotals.takeChanges()) {
        // The others have just been saved with the wallet's row.
        if (total && (total.member || !wallet.hasAllCaps)) totals.push([wallet, total]);
      }
    }
    const writes = [
      ...write(session, SAVE_TOTALS, totalRows, totals),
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
