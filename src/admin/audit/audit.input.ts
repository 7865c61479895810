import { IsIdentifier, IsText, MayBeBlank } from '../../http/input/fields';
import { PageInput } from '../../http/paging';

export class AuditInput extends PageInput {
  /** The wallet that was acted on. */
  @MayBeBlank()
  @IsIdentifier()
  user_id?: string;

  /** Who acted: a prefix and a user id. */
  @MayBeBlank()
  @IsText(300)
  actor?: string;

  /** Such as `wallet.refund`. */
  @MayBeBlank()
  @IsIdentifier()
  action?: string;

  /** The request that acted. */
  @MayBeBlank()
  @IsIdentifier()
  request_id?: string;
}
