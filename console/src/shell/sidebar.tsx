import { NavLink } from 'react-router';
import { signOut } from '../session/session.store';
import { useHasRole, useStaff } from '../session/staff.context';
import { showActor } from '../ui/actor';
import { Named } from '../ui/values';
import { Brand } from './brand';

/** An icon is a path on a grid of 16 by 16. */
const PLACES = [
  { to: '/', name: 'Overview', icon: 'M2 7l6-5 6 5v7h-4v-4H6v4H2z' },
  { to: '/wallets', name: 'Wallets', icon: 'M2 5h12v8H2V3h10v2M10.5 9h1' },
  { to: '/usage', name: 'Usage', icon: 'M3 14V9M8 14V2M13 14V6' },
  { to: '/top', name: 'Top spending', icon: 'M2 3h12M2 8h8M2 13h4' },
  { to: '/balances', name: 'Balances', icon: 'M8 2v12M5 14h6M3 4h10M3 4 1.5 9h3zM13 4l-1.5 5h3z' },
  { to: '/payments', name: 'Payments', icon: 'M2 4h12v8H2zM2 7h12M4.5 10h2' },
  { to: '/stripe-events', name: 'Stripe events', icon: 'M9 1.5 3 9h5l-1 5.5L13 7H8z' },
  { to: '/bulk-jobs', name: 'Bulk credits', icon: 'M2 5l6-3 6 3-6 3zM2 8l6 3 6-3M2 11l6 3 6-3' },
  { to: '/rates', name: 'Rates', icon: 'M2 2h6l6 6-6 6-6-6zM5.5 5.5h.1' },
  { to: '/keys', name: 'Keys', icon: 'M7 9a3 3 0 1 0 0 .1l7-7M12 4l2 2' },
  { to: '/endpoints', name: 'Endpoints', icon: 'M14 2 2 7l5 2 2 5zM7 9l7-7' },
  { to: '/audit', name: 'Audit log', icon: 'M3 2h10v12H3zM6 6h4M6 10h4' },
  { to: '/export', name: 'Export', icon: 'M8 2v8M5 7l3 3 3-3M2 14h12' },
  { to: '/import', name: 'Import', icon: 'M8 10V2M5 5l3-3 3 3M2 14h12', isForAdmins: true },
];

export function Sidebar({ isOpen }: { isOpen: boolean }) {
  const staff = useStaff();
  const isAdmin = useHasRole('admin');
  return (
    <aside className={isOpen ? 'sidebar open' : 'sidebar'}>
      <Brand />
      <nav aria-label="Pages">
        {PLACES.filter(({ isForAdmins }) => isAdmin || !isForAdmins).map(({ to, name, icon }) => (
          <NavLink key={to} to={to} end={to === '/'}>
            <svg viewBox="0 0 16 16" aria-hidden>
              <path d={icon} />
            </svg>
            {name}
          </NavLink>
        ))}
      </nav>
      <div className="account">
        <Named name={showActor(staff.actor, staff.name)}>wallet-{staff.role}</Named>
        <button onClick={signOut}>Sign out</button>
      </div>
    </aside>
  );
}
