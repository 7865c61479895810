import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AuditLog } from '../../audit/audit-log.service';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { MayFail } from '../../http/openapi/decorators';
import { AuditPage, toAuditItem } from './audit.dto';
import { AuditInput } from './audit.input';

@ApiTags('Staff: reports')
@Controller('admin/api/audit')
export class AuditController {
  constructor(private readonly audit: AuditLog) {}

  /** List what staff have done, newest first */
  @Get()
  @Access.staff('viewer')
  @MayFail('invalid_cursor')
  async listAuditRecords(@QueryInput(AuditInput) input: AuditInput): Promise<AuditPage> {
    const { user_id: userId, actor, action, request_id: requestId } = input;
    const filter = { userId, actor, action, requestId };
    const { items, nextCursor } = await this.audit.page(filter, input);
    return { items: items.map(toAuditItem), nextCursor };
  }
}
