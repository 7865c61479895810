import { useEffect, useRef, useState } from 'react';
import { useMatch, useNavigate } from 'react-router';
import { withQuery } from '../api/client';
import { refresh } from '../api/queries';
import { useParameter } from '../ui/use-parameter';

export function SearchBox() {
  const navigate = useNavigate();
  const input = useRef<HTMLInputElement>(null);
  const [query] = useParameter('q');
  // The list of rates has a `q` of its own.
  const [text, setText] = useState(useMatch('/search') ? query : '');

  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent) {
      if (event.key !== '/' || (event.target as Element).closest('input, select, dialog')) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    }
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  return (
    <form
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim() === '') return;
        const address = withQuery('/search', { q: text.trim() });
        // Searching again for the same thing asks whether it has arrived since.
        if (location.href.endsWith(address)) refresh();
        else void navigate(address);
      }}
    >
      <input
        ref={input}
        type="search"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder="Search by user, transaction, request, key or Stripe id"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </form>
  );
}
