import { useLayoutEffect } from 'react';
import { NavigationType, useLocation, useNavigationType } from 'react-router';

const READER_MOVES = ['wheel', 'touchstart', 'keydown', 'pointerdown'];

/** By the entry of the browser's history. */
const places = new Map<string, number>();

/** The browser restores a place at once, when a page that reads its data again is still short. */
export function useScrollMemory() {
  const { key } = useLocation();
  const isReturn = useNavigationType() === NavigationType.Pop;

  useLayoutEffect(() => {
    let wanted = isReturn ? places.get(key) : undefined;
    const leaving = new AbortController();
    const options = { signal: leaving.signal, passive: true, capture: true };
    const growth = new ResizeObserver(() => wanted !== undefined && scrollTo(0, wanted));
    growth.observe(document.body);
    for (const move of READER_MOVES) addEventListener(move, () => (wanted = undefined), options);
    const remember = () => places.set(key, wanted ?? scrollY);
    for (const moment of ['scroll', 'click']) addEventListener(moment, remember, options);
    return () => {
      leaving.abort();
      growth.disconnect();
    };
  }, [key, isReturn]);
}
