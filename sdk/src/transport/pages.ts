import type { WalletError } from '../types';
import type { Caller, CallName } from './caller';
import { invalidResponse, isFailure } from './failure';
import { readRequest } from './request';
import type { Route } from './route';

const LARGEST_PAGE = 100;

interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

/** A page and the cursor that asked for it; or, as the last step, why that page failed. */
type PageStep<Item> = { cursor: string | null } & (
  { page: Page<Item>; error?: undefined } | { error: WalletError }
);

/** Follows a list's cursors to its end. A feed has none, and ends where it stops moving. */
export async function* walkPages<Item>(
  caller: Caller,
  name: CallName,
  route: Route<Page<Item>, object>,
  given: () => unknown,
  { isFeed = false } = {},
): AsyncGenerator<PageStep<Item>, void, void> {
  const values = readRequest(route.fields, given);
  if (isFailure(values)) return yield { error: caller.report(name, values), cursor: null };

  const limit = values.limit ?? LARGEST_PAGE;
  let cursor = (values.cursor as string | undefined) ?? null;
  const seen = new Set<string | null>();
  do {
    seen.add(cursor);
    const page = await caller.send(route, { ...values, limit, cursor: cursor ?? undefined });
    if (isFailure(page)) return yield { error: caller.report(name, page), cursor };
    if (isFeed && page.items.length === 0) return yield { page, cursor };
    if (page.nextCursor !== null && (!page.nextCursor || seen.has(page.nextCursor))) {
      const failure = invalidResponse('The next cursor leads back to an earlier page');
      return yield { error: caller.report(name, failure), cursor };
    }
    yield { page, cursor };
    cursor = page.nextCursor;
  } while (cursor !== null);
}
