import type { Session } from './session';

/** The database's time, which dates every row and which all instances share. */
export async function readClockMs(session: Session): Promise<number> {
  const [clock] = await session.query<{ now: Date }>('SELECT ledger_now() AS now');
  return Number(clock?.now);
}
