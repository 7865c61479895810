import { readConfiguration } from '../config/configuration';
import { loadEnvironment } from '../config/environment';
import { distributeLedger } from '../database/cluster/distribute-ledger';
import { failedTo, withDatabase } from './with-settings';

export function run(flags: readonly string[]): Promise<number> {
  const isDryRun = flags.includes('--dry-run');
  return withDatabase(readConfiguration(loadEnvironment()), async (settings) => {
    const { tables, workers, shardCount, warnings } = await distributeLedger(settings, {
      isDryRun,
    }).catch(failedTo('distribute', settings));
    for (const warning of warnings) console.log(`Warning: ${warning}.`);
    if (tables.length === 0) {
      console.log('The ledger is distributed already.');
      return 0;
    }
    console.log(
      `${isDryRun ? 'Would distribute' : 'Distributed'} ${tables.join(', ')} ` +
        `in ${shardCount} shards over ${workers.join(', ')}.`,
    );
    return 0;
  });
}
