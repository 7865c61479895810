import { Controller, Delete, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { onWallet, setAllowanceCommand, setCapCommand } from '../../api/limits/limits.commands';
import {
  AllowanceBody,
  AllowanceList,
  CapBody,
  CapList,
  LimitDeleted,
  toAllowanceBody,
  toCapBody,
} from '../../api/limits/limits.dto';
import { NameInPath } from '../../api/limits/limits.input';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import type { CapState } from '../../ledger/terms';
import { NoteInput } from '../note.input';
import { UserInPath } from '../wallets/wallets.input';
import { LimitEditor } from './limit-editor.service';
import { MemberFilter, StaffAllowanceInput, StaffCapInput } from './limits.input';

@ApiTags('Staff: caps and allowances')
@Controller('admin/api/wallets/:user_id')
export class StaffLimitsController {
  constructor(
    private readonly editor: LimitEditor,
    private readonly terms: WalletTerms,
  ) {}

  /**
   * Cap a wallet, a product or a member
   *
   * @remarks Replacing a product's cap takes it over: the product can no longer change it. Support
   * staff can only tighten the caps on their own wallet.
   */
  @Put('caps/:name')
  @Access.staff('support')
  @MayFail('support_limit_exceeded')
  async setCapAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @NameInPath('monthly') name: string,
    @BodyInput(StaffCapInput) input: StaffCapInput,
  ): Promise<CapBody> {
    const command = setCapCommand(request, userId, name, input);
    return toCapBody((await this.editor.changeCap(request, command, input.reason)) as CapState);
  }

  /** List all of a wallet's caps */
  @Get('caps')
  @Access.staff('viewer')
  async listCapsAsStaff(
    @UserInPath() userId: string,
    @QueryInput(MemberFilter) { member }: MemberFilter,
  ): Promise<CapList> {
    return { items: (await this.terms.caps(userId, member)).map(toCapBody) };
  }

  /** Delete any cap */
  @Delete('caps/:name')
  @Access.staff('support')
  @MayFail('support_limit_exceeded', 'not_found')
  async deleteCapAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @NameInPath('monthly') name: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<LimitDeleted> {
    const command = { kind: 'deleteCap', ...onWallet(request, userId), name } as const;
    await this.editor.changeCap(request, command, reason);
    return { name, deleted: true };
  }

  /**
   * Give a user credits in each period
   *
   * @remarks An allowance that a product made stays that product's to change.
   */
  @Put('allowances/:name')
  @Access.staff('admin')
  @MayFail('balance_limit_exceeded')
  async setAllowanceAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @NameInPath('plan') name: string,
    @BodyInput(StaffAllowanceInput) input: StaffAllowanceInput,
  ): Promise<AllowanceBody> {
    const command = setAllowanceCommand(request, userId, name, input);
    return (await this.editor.changeAllowance(request, command, input.reason)) as AllowanceBody;
  }

  /** List all of a wallet's allowances */
  @Get('allowances')
  @Access.staff('viewer')
  async listAllowancesAsStaff(@UserInPath() userId: string): Promise<AllowanceList> {
    return { items: (await this.terms.allowances(userId)).map(toAllowanceBody) };
  }

  /** End any allowance */
  @Delete('allowances/:name')
  @Access.staff('admin')
  @MayFail('not_found')
  async deleteAllowanceAsStaff(
    @Req() request: StaffRequest,
    @UserInPath() userId: string,
    @NameInPath('plan') name: string,
    @BodyInput(NoteInput) { reason }: NoteInput,
  ): Promise<LimitDeleted> {
    const command = { kind: 'deleteAllowance', ...onWallet(request, userId), name } as const;
    await this.editor.changeAllowance(request, command, reason);
    return { name, deleted: true };
  }
}
