import type { Session } from '../database/session';
import { AuditRecord } from './audit-record.entity';

/** Who acts. A staff request fits this shape. */
export interface Author {
  readonly id: string | null;
  readonly caller: { readonly actor: string; readonly name?: string };
}

export type Deed = Pick<AuditRecord, 'action'> &
  Partial<Pick<AuditRecord, 'userId' | 'subject' | 'reason' | 'before' | 'after' | 'addedMicros'>>;

/** Takes the session of the change itself, so that neither commits without the other. */
export async function recordAudit(session: Session, author: Author, deeds: Deed | Deed[]) {
  const { actor, name: actorName } = author.caller;
  const records = [deeds]
    .flat()
    .map((deed) => ({ ...deed, actor, actorName, requestId: author.id }));
  if (records.length > 0) await session.manager.insert(AuditRecord, records);
}
