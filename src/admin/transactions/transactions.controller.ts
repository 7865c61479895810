import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../auth/access';
import { PathInput, QueryInput } from '../../http/input/decorators';
import { identifier } from '../../http/input/field-types';
import { MayFail } from '../../http/openapi/decorators';
import { HistoryFields } from '../../api/history.input';
import { UserInPath } from '../wallets/wallets.input';
import { StaffTransactionPage, TransactionDetail } from './transactions.dto';
import { StaffHistory } from './transactions.service';

@ApiTags('Staff: wallets')
@Controller('admin/api/wallets/:user_id/transactions')
export class StaffTransactionsController {
  constructor(private readonly history: StaffHistory) {}

  /** List a wallet's transactions with who made them and why, newest first */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  listTransactionsAsStaff(
    @UserInPath() userId: string,
    @QueryInput(HistoryFields) input: HistoryFields,
  ): Promise<StaffTransactionPage> {
    return this.history.page(userId, input);
  }

  /** Read one transaction, with its refunds */
  @Get(':id')
  @Access.staff('viewer')
  @MayFail('not_found')
  getTransaction(
    @UserInPath() userId: string,
    @PathInput('id', identifier) id: string,
  ): Promise<TransactionDetail> {
    return this.history.one(userId, id);
  }
}
