import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { explainDamage } from '../explain-damage';
import { MemberFilter } from '../limits/limits.input';
import { UserInPath } from '../wallets/wallets.input';
import { WalletStanding } from './standing.dto';
import { Standings } from './standing.service';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id/standing')
export class StandingController {
  constructor(private readonly standings: Standings) {}

  /** Read what would refuse a charge now, and which charges were refused lately */
  @Get()
  @Access.staff('viewer')
  getStanding(
    @UserInPath() userId: string,
    @QueryInput(MemberFilter) { member }: MemberFilter,
  ): Promise<WalletStanding> {
    return this.standings.read(userId, member).catch(explainDamage);
  }
}
