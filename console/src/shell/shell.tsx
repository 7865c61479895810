import { useEffect, useRef, useState } from 'react';
import { Outlet, useLocation } from 'react-router';
import { OverlayProvider } from '../ui/overlays';
import { CrashBoundary } from './crash.boundary';
import { SearchBox } from './search-box';
import { Sidebar } from './sidebar';
import { useScrollMemory } from './use-scroll-memory';

export function Shell() {
  const { key, pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);
  // Tied to a location, so that following a link closes the menu.
  const [menuOpenAt, setMenuOpenAt] = useState<string>();
  const isMenuOpen = menuOpenAt === key;

  useScrollMemory();

  // As after a real page load, the keyboard and the eye start at the top of the new page.
  useEffect(() => {
    if (shownPath.current === pathname) return;
    shownPath.current = pathname;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [pathname]);

  return (
    <OverlayProvider>
      <div className="shell">
        <header className="top">
          <a className="skip" href="#content">
            Skip to content
          </a>
          <button
            className="menu"
            aria-expanded={isMenuOpen}
            onClick={() => setMenuOpenAt(isMenuOpen ? undefined : key)}
          >
            Menu
          </button>
          <SearchBox key={pathname} />
        </header>
        <Sidebar isOpen={isMenuOpen} />
        <main id="content" ref={main} tabIndex={-1}>
          <CrashBoundary key={pathname}>
            <Outlet />
          </CrashBoundary>
        </main>
      </div>
    </OverlayProvider>
  );
}
