import { startBaseline } from '../tools/servers';
import { BASELINE_SCHEMA } from './schema';

/** A baseline that charges, on a database of its own. */
export async function startChargingBaseline(postgres, name: string) {
  const { url, query } = await postgres.createDatabase(name);
  await query(BASELINE_SCHEMA);
  return startBaseline(name, url);
}
