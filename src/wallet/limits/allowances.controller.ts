import { Controller, Delete, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { onWallet, setAllowanceCommand } from '../../api/limits/limits.commands';
import {
  AllowanceBody,
  AllowanceList,
  LimitDeleted,
  toAllowanceBody,
} from '../../api/limits/limits.dto';
import { NameInPath } from '../../api/limits/limits.input';
import { expectAccepted } from '../../api/outcomes';
import { walletToRead, WalletToReadInput } from '../../api/wallet-to-read.input';
import { Access } from '../../auth/access';
import type { CallerRequest, ServiceRequest } from '../../auth/caller';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { LedgerService } from '../../ledger/ledger.service';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import { AllowanceInput, OwnerInput } from './limits.input';

@ApiTags('Caps and allowances')
@Controller('io/wallet/allowances')
export class AllowancesController {
  constructor(
    private readonly ledger: LedgerService,
    private readonly terms: WalletTerms,
  ) {}

  /**
   * Give a user credits in each period
   *
   * @remarks Needs a product key with the `grant` scope. The first credits come at once, or at a
   * future `starts_at`. A name pays once for each period, so this is safe to repeat: more `credits`
   * add only the excess, and any other change starts when the paid period ends. A wallet has at most
   * 20 allowances.
   */
  @Put(':name')
  @Access.service('grant')
  @MayFail('wallet_access_denied', 'balance_limit_exceeded')
  @ClientCall('setAllowance')
  async setAllowance(
    @Req() request: ServiceRequest,
    @NameInPath('plan') name: string,
    @BodyInput(AllowanceInput) input: AllowanceInput,
  ): Promise<AllowanceBody> {
    const command = setAllowanceCommand(request, input.user_id, name, input);
    return toAllowanceBody(expectAccepted(await this.ledger.submit(command)).answer);
  }

  /**
   * List a wallet's allowances, with what is left of each
   *
   * @remarks A key without the `read` scope sees only those of its own product.
   */
  @Get()
  @Access.reader('grant')
  @ClientCall('listAllowances')
  async listAllowances(
    @Req() { caller }: CallerRequest,
    @QueryInput(WalletToReadInput) { user_id }: WalletToReadInput,
  ): Promise<AllowanceList> {
    const allowances = await this.terms.allowances(walletToRead(caller, user_id));
    const shown =
      caller.kind === 'service' && !caller.scopes.includes('read')
        ? allowances.filter(({ product }) => product === caller.reach?.product)
        : allowances;
    return { items: shown.map(toAllowanceBody) };
  }

  /**
   * End an allowance
   *
   * @remarks The credits of the period that is paid last until it ends. A product ends only its own.
   */
  @Delete(':name')
  @Access.service('grant')
  @MayFail('not_found')
  @ClientCall('deleteAllowance')
  async deleteAllowance(
    @Req() request: ServiceRequest,
    @NameInPath('plan') name: string,
    @QueryInput(OwnerInput) { user_id }: OwnerInput,
  ): Promise<LimitDeleted> {
    const command = { kind: 'deleteAllowance', ...onWallet(request, user_id), name } as const;
    expectAccepted(await this.ledger.submit(command));
    return { name, deleted: true };
  }
}
