import { ApiProperty } from '@nestjs/swagger';
import { AlertFields } from '../../api/alerts.input';
import { commaList } from '../../http/input/field-types';
import { Is, IsWalletOwner, MayBeBlank } from '../../http/input/fields';
import { PageInput } from '../../http/paging';
import { EVENT_TYPES, type EventType } from '../../ledger/events';

export class FeedInput extends PageInput {
  @MayBeBlank()
  @Is(commaList(EVENT_TYPES))
  @ApiProperty({ description: `A comma list of ${EVENT_TYPES.join(', ')}.` })
  type?: readonly EventType[];
}

export class AlertsInput extends AlertFields {
  @IsWalletOwner()
  user_id!: string;
}
