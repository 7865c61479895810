import { invalidCursor } from './paging';

/** A cursor for a list that is sorted by text: the last row's sort key, made safe for a URL. */
export function encodeCursor(...sortKey: string[]): string {
  return Buffer.from(['after', ...sortKey].join('\0')).toString('base64url');
}

export function decodeCursor(cursor: string, length: number): string[] {
  const sortKey = Buffer.from(cursor, 'base64url').toString().split('\0').slice(1);
  if (sortKey.length !== length || encodeCursor(...sortKey) !== cursor) throw invalidCursor();
  return sortKey;
}
