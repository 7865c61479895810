import { useSearchParams } from 'react-router';

/** State that lives in the address, so that every view can be linked to. */
export function useParameter(name: string, fallback = '') {
  const [parameters, setParameters] = useSearchParams();
  function set(value: string) {
    // The address is ahead of `parameters` until the page has drawn the last change.
    const next = new URLSearchParams(location.search);
    if (value === fallback) next.delete(name);
    else next.set(name, value);
    setParameters(next, { replace: true });
  }
  return [parameters.get(name) ?? fallback, set] as const;
}
