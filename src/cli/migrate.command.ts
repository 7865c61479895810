import { readConfiguration } from '../config/configuration';
import { loadEnvironment } from '../config/environment';
import { migrate } from '../database/migrate';
import { failedTo, withDatabase } from './with-settings';

export function run(options: { allowsAnotherLedger?: boolean } = {}): Promise<number> {
  return withDatabase(readConfiguration(loadEnvironment()), async (settings) => {
    const applied = await migrate(settings, options).catch(failedTo('migrate', settings));
    for (const name of applied) console.log(`Applied ${name}`);
    console.log('The database is up to date.');
    return 0;
  });
}
