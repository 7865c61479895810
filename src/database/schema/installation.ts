import type { Database } from '../database';
import type { Session } from '../session';

export interface InstallationRow {
  id: string;
  created_at: Date;
}

export async function readInstallation(database: Database | Session): Promise<InstallationRow> {
  const [row] = await database.query<InstallationRow>('SELECT id, created_at FROM installation');
  return row as InstallationRow;
}
