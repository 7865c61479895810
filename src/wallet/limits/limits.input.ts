import { AllowanceFields, CapFields, IsMemberToShow } from '../../api/limits/limits.input';
import { WalletToReadInput } from '../../api/wallet-to-read.input';
import { IsWalletOwner } from '../../http/input/fields';

export class CapInput extends CapFields {
  @IsWalletOwner()
  user_id!: string;
}

export class CapListInput extends WalletToReadInput {
  @IsMemberToShow()
  member?: string;
}

export class AllowanceInput extends AllowanceFields {
  @IsWalletOwner()
  user_id!: string;
}

export class OwnerInput {
  @IsWalletOwner()
  user_id!: string;
}
