import { Controller, Delete, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BodyInput } from '../../http/input/decorators';
import { AutoTopupDetail } from '../../payments/auto-topup/auto-topup.dto';
import { AutoTopupReader } from '../../payments/auto-topup/auto-topup.reader';
import { Agreements } from '../../payments/auto-topup/terms/agreements.service';
import { NoteInput } from '../note.input';
import { UserInPath } from '../wallets/wallets.input';

@ApiTags('Staff: Stripe')
@Controller('admin/api/wallets/:user_id/auto-topup')
export class StaffAutoTopupController {
  constructor(
    private readonly agreements: Agreements,
    private readonly reader: AutoTopupReader,
  ) {}

  /** Read a wallet's automatic top-up, with what was agreed and each attempt */
  @Get()
  @Access.staff('viewer')
  getWalletAutoTopup(@UserInPath() userId: string): Promise<AutoTopupDetail> {
    return this.reader.readForStaff(userId);
  }

  /**
   * Turn a wallet's automatic top-up off
   *
   * @remarks Only the user can turn it on again, on a new page.
   */
  @Delete()
  @Access.staff('support')
  async turnOffWalletAutoTopup(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<AutoTopupDetail> {
    await this.agreements.turnOff(userId, { author: request, reason });
    return this.reader.readForStaff(userId);
  }
}
