import { AllowanceFields, CapFields } from '../../api/limits/limits.input';
import { IsWalletOwner } from '../../http/input/fields';

export class CapInput extends CapFields {
  @IsWalletOwner()
  user_id!: string;
}

export class AllowanceInput extends AllowanceFields {
  @IsWalletOwner()
  user_id!: string;
}

export class OwnerInput {
  @IsWalletOwner()
  user_id!: string;
}
