import { createContext, use } from 'react';
import type { StaffMember } from '../api/types';

type Role = StaffMember['role'];

/** Each role may do all that a lower one may. */
const RANKS: Record<Role, number> = { viewer: 0, support: 1, admin: 2 };

export const StaffContext = createContext<StaffMember | undefined>(undefined);

export const useStaff = () => use(StaffContext)!;

/** Whether to offer what this role may do. The server decides whether it is done. */
export function useHasRole(needed: Role): boolean {
  return RANKS[useStaff().role] >= RANKS[needed];
}
