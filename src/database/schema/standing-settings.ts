import { escapeIdentifier } from 'pg';

/**
 * What the wallet's SQL relies on, whatever the server, the database and the role have set.
 * A session that declares the format `any` is neither shut out, nor shuts others out.
 */
export function standingSettings(schema: string, dataFormat: number | 'any'): string[] {
  return [
    `search_path = ${escapeIdentifier(schema)}`,
    `wallet.data_format = '${dataFormat}'`,
    // The driver reads no other style of date, and a day's length depends on the zone.
    `DateStyle = 'ISO, MDY'`,
    `TimeZone = 'UTC'`,
    'extra_float_digits = 1',
    'jit = off',
  ];
}
