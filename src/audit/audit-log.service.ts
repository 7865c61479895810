import { Injectable } from '@nestjs/common';
import { In, LessThan } from 'typeorm';
import { readClockMs } from '../database/clock';
import { Database } from '../database/database';
import type { Session } from '../database/session';
import { invalidCursor, toPage } from '../http/paging';
import { AuditRecord } from './audit-record.entity';

/** Records must match every part that is given. */
export interface AuditFilter {
  readonly userId?: string;
  readonly actor?: string;
  readonly action?: string | readonly string[];
  readonly subject?: string;
  readonly requestId?: string;
}

/** Reads what `recordAudit` wrote. */
@Injectable()
export class AuditLog {
  constructor(private readonly database: Database) {}

  newest(filter: AuditFilter, limit: number, beforeId?: string): Promise<AuditRecord[]> {
    const conditions = {
      ...filter,
      action: typeof filter.action === 'object' ? In(filter.action) : filter.action,
      id: beforeId === undefined ? undefined : LessThan(beforeId),
    };
    const where = Object.fromEntries(
      Object.entries(conditions).filter(([, value]) => value !== undefined),
    );
    return this.database.use(({ manager }) =>
      manager.find(AuditRecord, { where, order: { id: 'DESC' }, take: limit }),
    );
  }

  /** Newest first. */
  async page(filter: AuditFilter, { limit, cursor }: { limit: number; cursor?: string }) {
    if (cursor !== undefined && !/^[1-9]\d{0,17}$/.test(cursor)) throw invalidCursor();
    return toPage(await this.newest(filter, limit + 1, cursor), limit, ({ id }) => id);
  }

  /** The name under which each of these people last acted. Keys and jobs have none. */
  async namesOf(actors: readonly string[]): Promise<Map<string, string | null>> {
    const people = [...new Set(actors)].filter((actor) => actor.startsWith('sso:'));
    if (people.length === 0) return new Map();
    const rows = await this.database.query<{ person: string; name: string | null }>(
      `SELECT person,
         (SELECT actor_name FROM audit_records WHERE actor = person ORDER BY id DESC LIMIT 1) AS name
       FROM unnest($1::text[]) AS person`,
      [people],
    );
    return new Map(rows.map(({ person, name }) => [person, name]));
  }

  /** By the database's clock, which dated the record. */
  async ageMs({ createdAt }: AuditRecord): Promise<number> {
    return (await this.database.use(readClockMs)) - Number(createdAt);
  }

  /** What the actor has put into wallets in the last 24 hours. A transaction passes its session. */
  async addedLatelyMicros(actor: string, on: Database | Session = this.database): Promise<bigint> {
    const [added] = await on.query<{ micros: string }>(
      `SELECT coalesce(sum(added_micros), 0) AS micros FROM audit_records
       WHERE actor = $1 AND added_micros > 0
         AND created_at > (SELECT ledger_now() - interval '24 hours')`,
      [actor],
    );
    return BigInt(added?.micros ?? 0);
  }
}

export async function hasAuditRecords(session: Session): Promise<boolean> {
  return (await session.query('SELECT FROM audit_records LIMIT 1')).length > 0;
}
