import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../audit/record-audit';
import { Database } from '../database/database';
import type { Session } from '../database/session';
import { ApiError } from '../http/api-error';
import { PriceList } from './price-list.service';
import { toRateBody } from './rate.dto';
import { Rate } from './rate.entity';

export const RATE_ACTIONS = ['rate.set', 'rate.delete'];

/** A label or a unit that is left out stays as it is. */
export type RateChange = Pick<Rate, 'feature' | 'rateMicros'> & Partial<Rate>;

@Injectable()
export class RateEditor {
  constructor(
    private readonly database: Database,
    private readonly priceList: PriceList,
  ) {}

  set(author: Author, change: RateChange, reason?: string): Promise<Rate> {
    const { feature, rateMicros, label, unit } = change;
    return this.replace(author, feature, reason, (before) => ({
      feature,
      rateMicros,
      label: label ?? before?.label ?? feature,
      unit: unit ?? before?.unit ?? 'unit',
    }));
  }

  async delete(author: Author, feature: string, reason?: string): Promise<void> {
    await this.replace(author, feature, reason, (before) => {
      if (!before) throw new ApiError('not_found', { message: 'No rate is set for this feature' });
      return null;
    });
  }

  private async replace<After extends Rate | null>(
    author: Author,
    feature: string,
    reason: string | undefined,
    next: (before: Rate | null) => After,
  ): Promise<After> {
    const rate = await this.database.transaction(async (session) => {
      // A new rate has no row to lock, and each record's "before" must be the last one's "after".
      await session.takeTurn(`rate ${feature}`);
      const before = await session.manager.findOneBy(Rate, { feature });
      const after = next(before);
      if (after) await session.manager.upsert(Rate, after, ['feature']);
      else await session.manager.delete(Rate, { feature });
      await recordAudit(session, author, {
        action: after ? 'rate.set' : 'rate.delete',
        subject: feature,
        reason,
        before: before && toRateBody(before),
        after: after && toRateBody(after),
      });
      return after;
    });
    await this.priceList.catchUp();
    return rate;
  }
}

/** Adds the rate in the caller's transaction, unless its feature has one. */
export async function seedRate(session: Session, author: Author, rate: Rate, reason: string) {
  if (await session.manager.existsBy(Rate, { feature: rate.feature })) return;
  await session.manager.insert(Rate, rate);
  const deed = { action: 'rate.set', subject: rate.feature, reason, after: toRateBody(rate) };
  await recordAudit(session, author, deed);
}
