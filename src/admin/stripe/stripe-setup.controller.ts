import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { StripeSetupBody } from '../../payments/stripe-setup.dto';
import { StripeSetup } from '../../payments/stripe-setup.service';

@ApiTags('Staff: Stripe')
@Controller('admin/api/stripe-setup')
export class StripeSetupController {
  constructor(private readonly setup: StripeSetup) {}

  /** Read what is wrong with the Stripe key or the webhook endpoint */
  @Get()
  @Access.staff('viewer')
  getStripeSetup(): Promise<StripeSetupBody> {
    return this.setup.read();
  }
}
