import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { Eraser } from '../../erasure/eraser.service';
import { BodyInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { Erased } from './actions.dto';
import { ReasonInput } from './actions.input';
import { UserInPath } from './wallets.input';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id')
export class ErasureController {
  constructor(private readonly eraser: Eraser) {}

  /**
   * Erase a user
   *
   * @remarks Puts a random id in the user id's place everywhere, blanks free text, keys, members and card details, and ends caps, allowances and automatic top-up. Amounts and payment ids stay. It cannot be undone. A repeat joins an erasure that is under way, and is a 404 after one that is over.
   */
  @Post('erase')
  @HttpCode(200)
  @Access.staff('admin')
  @MayFail('not_found', 'wallet_not_empty')
  async eraseUser(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(ReasonInput) { reason }: ReasonInput,
  ): Promise<Erased> {
    const { alias, isFinished } = await this.eraser.erase(request, userId, reason);
    return { user_id: alias, finished: isFinished };
  }
}
