import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type Author, recordAudit } from '../../audit/record-audit';
import { type Decimal, formatDecimal } from '../../common/amounts';
import { coversFeature } from '../../common/features';
import { userIdFault } from '../../common/identifiers';
import { type Price, storePrice } from '../../common/prices';
import { Database } from '../../database/database';
import type { Session } from '../../database/session';
import { PriceList } from '../price-list.service';
import { settingOf } from '../rate-editor.service';
import { lockTimelines, writeTimelines } from '../rate.store';
import type { Rate } from '../timeline';
import { listedPrice, Unpriceable } from './listed-price';
import { withMarkup } from './markup';

/** A few milliseconds of work, after which waiting charges have their turn. */
const MODELS_AT_A_TIME = 100;

const TIMEOUT_MS = 60_000;

export interface ImportOptions {
  readonly prefix: string;
  readonly markupPercent: Decimal;
  /** Keys, or prefixes such as `gpt-*`. By default, all. */
  readonly models?: readonly string[];
  readonly isDryRun: boolean;
}

export interface ImportPlan {
  readonly changes: { readonly before?: Rate; readonly after: Rate }[];
  unchanged: number;
  readonly skipped: { readonly model: string; readonly reason: string }[];
}

const textOf = (price: Price) => JSON.stringify(storePrice(price));

/** Makes rates of LiteLLM's price list, all in one transaction. */
@Injectable()
export class PriceImport {
  constructor(
    private readonly database: Database,
    private readonly priceList: PriceList,
  ) {}

  async run(
    author: Author,
    list: Record<string, unknown>,
    options: ImportOptions,
  ): Promise<ImportPlan> {
    const { listed, skipped } = await readList(list, options);
    const plan: ImportPlan = { changes: [], unchanged: 0, skipped };
    await this.database.transaction(async (session) => {
      const { timelineOf } = await lockTimelines(
        session,
        listed.map(({ feature }) => feature),
      );
      for (const [index, after] of listed.entries()) {
        if (index % MODELS_AT_A_TIME === 0) await letOthersRun();
        const { current: before, scheduled } = timelineOf(after.feature);
        if ((before && !before.isImported) || scheduled.length > 0) {
          const reason = 'A person has edited its rate; delete the rate to import it again';
          skipped.push({ model: after.feature.slice(options.prefix.length), reason });
        } else if (before && textOf(before.price) === textOf(after.price)) plan.unchanged++;
        else plan.changes.push({ before, after });
      }
      if (!options.isDryRun) await apply(session, author, plan, options);
    }, TIMEOUT_MS);
    await this.priceList.catchUp();
    return plan;
  }
}

async function readList(
  list: Record<string, unknown>,
  { prefix, markupPercent, models }: ImportOptions,
) {
  const keys = Object.keys(list).filter((key) => !models || coversFeature(models, key));
  const listed: Rate[] = [];
  const skipped = (models ?? [])
    .filter((pattern) => !keys.some((key) => coversFeature([pattern], key)))
    .map((model) => ({ model, reason: 'The list has no such model' }));
  for (const [index, model] of keys.entries()) {
    if (index % MODELS_AT_A_TIME === 0) await letOthersRun();
    try {
      const feature = prefix + model;
      const fault = userIdFault(model) ?? userIdFault(feature);
      if (fault) throw new Unpriceable(`Its name ${fault}`);
      if (model === 'sample_spec') throw new Unpriceable("It is the list's example, and no model");
      const price = withMarkup(listedPrice(list[model]), markupPercent);
      listed.push({ feature, label: model, unit: 'request', price, isImported: true });
    } catch (error) {
      if (!(error instanceof Unpriceable)) throw error;
      skipped.push({ model, reason: error.message });
    }
  }
  return { listed, skipped };
}

async function apply(session: Session, author: Author, plan: ImportPlan, options: ImportOptions) {
  const { changes, unchanged, skipped } = plan;
  for (let start = 0; start < changes.length; start += MODELS_AT_A_TIME) {
    const some = changes.slice(start, start + MODELS_AT_A_TIME);
    await writeTimelines(
      session,
      some.map(({ after }) => ({ feature: after.feature, current: after, scheduled: [] })),
    );
    const reason = 'Imported from a price list';
    await recordAudit(
      session,
      author,
      some.map(({ before, after }) => ({ ...settingOf(before, after), reason })),
    );
  }
  const { prefix, markupPercent, models } = options;
  const markup_percent = formatDecimal(markupPercent);
  const after = {
    prefix,
    markup_percent,
    models,
    set: changes.length,
    unchanged,
    skipped: skipped.length,
  };
  await recordAudit(session, author, { action: 'import.prices', after });
}
