import { QueryClient, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { useLocation } from 'react-router';
import { onSessionChange } from '../session/session.store';
import { call, withQuery } from './client';

const PAGE_SIZE = 25;

export const queryClient = new QueryClient({
  defaultOptions: {
    // No figure outlives its view, and a browser that is offline fails where it would wait.
    queries: { gcTime: 0, retry: false, networkMode: 'always', refetchOnReconnect: true },
    mutations: { networkMode: 'always' },
  },
});

onSessionChange(() => queryClient.clear());

/** Reads again everything that is on the screen. */
export const refresh = () => void queryClient.invalidateQueries();

export function useResource<Answer>(path: string, pollMs?: number) {
  return useQuery({
    queryKey: [path],
    refetchInterval: pollMs,
    queryFn: () => call<Answer>('GET', path),
  });
}

/** How many pages each list showed, by the entry of the browser's history. */
const pagesShown = new Map<string, number>();

export function useList<Item, Extra = object>(path: string) {
  type Page = { items: Item[]; nextCursor: string | null } & Extra;
  const query = useInfiniteQuery({
    queryKey: [path, 'pages'],
    queryFn: ({ pageParam: cursor }) =>
      call<Page>('GET', withQuery(path, { limit: PAGE_SIZE, cursor })),
    initialPageParam: '',
    getNextPageParam: (page) => page.nextCursor,
  });
  const { data, hasNextPage, isFetching, isError, fetchNextPage } = query;
  const place = `${useLocation().key} ${path}`;
  const count = data?.pages.length ?? 0;

  // On the way back, the list is read afresh as far as it went before.
  useEffect(() => {
    if (count >= (pagesShown.get(place) ?? 0)) pagesShown.set(place, count);
    else if (hasNextPage && !isFetching && !isError) void fetchNextPage();
  }, [place, count, hasNextPage, isFetching, isError, fetchNextPage]);

  return { ...query, pages: data?.pages ?? [], data: data?.pages.flatMap((page) => page.items) };
}

export type ListQuery<Item> = ReturnType<typeof useList<Item>>;
