import { Controller, Get, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { toCredits } from '../../common/amounts';
import { Settings } from '../../config/settings';
import { SupportLimit } from '../wallets/support-limit.service';
import { StaffMember } from './me.dto';

@ApiTags('Staff: overview')
@Controller('admin/api/me')
export class MeController {
  constructor(
    private readonly limit: SupportLimit,
    private readonly settings: Settings,
  ) {}

  /** Read who you are, and what you may do */
  @Get()
  @Access.staff('viewer')
  async getMe(@Req() { caller }: StaffRequest): Promise<StaffMember> {
    const { actor, name, role = 'viewer', userId } = caller;
    return {
      actor,
      name: name ?? null,
      role,
      user_id: userId ?? null,
      support_limit_left: role === 'support' ? toCredits(await this.limit.leftMicros(actor)) : null,
      stripe_enabled: this.settings.stripe !== undefined,
    };
  }
}
