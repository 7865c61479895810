import { type ErasureStep, renaming } from '../database/erasure';

/** The table's trigger blanks each record's text as it takes the alias, and allows nothing else. */
export const AUDIT_ERASURE: readonly ErasureStep[] = [renaming('audit_records', 'id')];
