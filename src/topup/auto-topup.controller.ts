import { Controller, Delete, Get, HttpCode, Post, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { walletToRead, WalletToReadInput } from '../api/wallet-to-read.input';
import { Access } from '../auth/access';
import type { CallerRequest, ServiceRequest } from '../auth/caller';
import { Settings } from '../config/settings';
import { BodyInput, QueryInput } from '../http/input/decorators';
import { ClientCall } from '../http/openapi/decorators';
import { AutoTopup } from '../payments/auto-topup/auto-topup.dto';
import { AutoTopupReader, OFF } from '../payments/auto-topup/auto-topup.reader';
import { Agreements } from '../payments/auto-topup/terms/agreements.service';
import { Offers } from '../payments/auto-topup/terms/offers.service';
import { AutoTopupInput, AutoTopupOwnerInput, toProposal } from './auto-topup.input';
import { answerPage, OpensPage } from './checkout-page';
import { TopupSession } from './topup.dto';

@ApiTags('Buying credits')
@Controller('io/wallet/auto-topup')
export class AutoTopupController {
  constructor(
    private readonly offers: Offers,
    private readonly agreements: Agreements,
    private readonly reader: AutoTopupReader,
    private readonly settings: Settings,
  ) {}

  /**
   * Ask a user to agree to automatic top-up
   *
   * @remarks Send the user to `url`, a Checkout page that states these terms and saves a card. They
   * take effect when the user finishes it, and end any pause. A newer page voids this one.
   */
  @Post('session')
  @HttpCode(200)
  @Access.service('manage')
  @OpensPage()
  @ClientCall('createAutoTopupSession')
  async createAutoTopupSession(
    @Req() request: ServiceRequest,
    @BodyInput(AutoTopupInput) input: AutoTopupInput,
  ): Promise<TopupSession> {
    const proposal = toProposal(input, this.settings);
    return answerPage(request, await this.offers.open(proposal, request.id, input.idempotency_key));
  }

  /** Read a wallet's automatic top-up */
  @Get()
  @Access.reader('manage')
  @ClientCall('getAutoTopup')
  getAutoTopup(
    @Req() { caller }: CallerRequest,
    @QueryInput(WalletToReadInput) { user_id }: WalletToReadInput,
  ): Promise<AutoTopup> {
    return this.reader.read(walletToRead(caller, user_id));
  }

  /**
   * Turn automatic top-up off
   *
   * @remarks It also voids an unfinished page. A payment that has already gone to the bank still
   * ends, and is credited.
   */
  @Delete()
  @Access.service('manage')
  @ClientCall('deleteAutoTopup')
  async deleteAutoTopup(
    @QueryInput(AutoTopupOwnerInput) { user_id }: AutoTopupOwnerInput,
  ): Promise<AutoTopup> {
    await this.agreements.turnOff(user_id);
    return OFF;
  }
}
