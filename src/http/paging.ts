import { ApiError } from './api-error';

export { PageInput } from './page.input';

export const invalidCursor = () => new ApiError('invalid_cursor', { param: 'cursor' });

/** Makes a page of rows that were fetched with `limit + 1`: the extra one shows that more follow. */
export function toPage<Row>(rows: Row[], limit: number, cursorOf: (row: Row) => string) {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  return { items, nextCursor: rows.length > limit && last ? cursorOf(last) : null };
}
