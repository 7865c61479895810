import { IsOptional } from 'class-validator';
import { AllowanceFields, CapFields, IsMemberToShow } from '../../api/limits/limits.input';
import { IsReason } from '../../http/input/fields';

export class StaffCapInput extends CapFields {
  /** Kept in the audit record. */
  @IsOptional()
  @IsReason()
  reason?: string;
}

export class MemberFilter {
  @IsMemberToShow()
  member?: string;
}

export class StaffAllowanceInput extends AllowanceFields {
  /** Kept in the audit record. */
  @IsOptional()
  @IsReason()
  reason?: string;
}
