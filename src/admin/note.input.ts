import { IsOptional } from 'class-validator';
import { IsReason } from '../http/input/fields';

/** For changes where a reason is welcome but not required. */
export class NoteInput {
  /** Kept in the audit record. */
  @IsOptional()
  @IsReason()
  reason?: string;
}
