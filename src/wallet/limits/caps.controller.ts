import { Controller, Delete, Get, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { onWallet, setCapCommand } from '../../api/limits/limits.commands';
import { CapBody, CapList, LimitDeleted, toCapBody } from '../../api/limits/limits.dto';
import { NameInPath } from '../../api/limits/limits.input';
import { expectAccepted } from '../../api/outcomes';
import { walletToRead } from '../../api/wallet-to-read.input';
import { Access } from '../../auth/access';
import type { CallerRequest, ServiceRequest } from '../../auth/caller';
import { BodyInput, QueryInput } from '../../http/input/decorators';
import { ClientCall, MayFail } from '../../http/openapi/decorators';
import { LedgerService } from '../../ledger/ledger.service';
import { WalletTerms } from '../../ledger/queries/wallet-terms.service';
import type { CapState } from '../../ledger/terms';
import { CapInput, CapListInput, OwnerInput } from './limits.input';

@ApiTags('Caps and allowances')
@Controller('io/wallet/caps')
export class CapsController {
  constructor(
    private readonly ledger: LedgerService,
    private readonly terms: WalletTerms,
  ) {}

  /**
   * Cap what a wallet may spend in each period
   *
   * @remarks Replaces the cap of that name, and counts what the period has already spent. A product
   * key's cap covers only its own charges. A wallet has at most 1,000 caps.
   */
  @Put(':name')
  @Access.service('manage')
  @MayFail('wallet_access_denied', 'feature_not_allowed')
  @ClientCall('setCap')
  async setCap(
    @Req() request: ServiceRequest,
    @NameInPath('monthly') name: string,
    @BodyInput(CapInput) input: CapInput,
  ): Promise<CapBody> {
    const command = setCapCommand(request, input.user_id, name, input);
    // By itself, not in a group: counting a busy period would hold up the others.
    const cap = await this.ledger.transaction(async (ledger) => {
      expectAccepted(await ledger.apply(command));
      return this.terms.capIn(ledger.session, command.userId, name);
    });
    return toCapBody(cap as CapState);
  }

  /**
   * List a wallet's caps, with what is left of each
   *
   * @remarks A product key sees the caps that can stop its charges: those on its product, and those
   * on the whole wallet.
   */
  @Get()
  @Access.reader('manage')
  @ClientCall('listCaps')
  async listCaps(
    @Req() { caller }: CallerRequest,
    @QueryInput(CapListInput) { user_id, member }: CapListInput,
  ): Promise<CapList> {
    const caps = await this.terms.caps(walletToRead(caller, user_id), member);
    const own = caller.kind === 'service' ? caller.reach?.product : undefined;
    const shown = caps.filter(({ product = own }) => own === undefined || product === own);
    return { items: shown.map(toCapBody) };
  }

  /**
   * Delete a cap
   *
   * @remarks A product key deletes only the caps that its product set.
   */
  @Delete(':name')
  @Access.service('manage')
  @MayFail('not_found')
  @ClientCall('deleteCap')
  async deleteCap(
    @Req() request: ServiceRequest,
    @NameInPath('monthly') name: string,
    @QueryInput(OwnerInput) { user_id }: OwnerInput,
  ): Promise<LimitDeleted> {
    const command = { kind: 'deleteCap', ...onWallet(request, user_id), name } as const;
    expectAccepted(await this.ledger.submit(command));
    return { name, deleted: true };
  }
}
