import { IsOptional } from 'class-validator';
import { AlertFields } from '../../api/alerts.input';
import { DELIVERY_STATUSES, type DeliveryStatus } from '../../events/delivery/delivery.store';
import type { FieldType } from '../../http/input/field';
import { listOf, oneOf, text } from '../../http/input/field-types';
import {
  Is,
  IsIdentifier,
  IsOneOf,
  IsReason,
  IsWholeNumber,
  MayBeBlank,
  MayBeOmitted,
} from '../../http/input/fields';
import { PageInput } from '../../http/paging';
import { EVENT_TYPES, type EventType } from '../../ledger/events';
import { NoteInput } from '../note.input';

const urlText = text(2000);

function urlFault(given: string): string | undefined {
  if (!/^https?:\/\/[^\s/]\S*$/i.test(given) || !URL.canParse(given)) {
    return 'must be an http or https URL, without spaces';
  }
  const { username, password, hash } = new URL(given);
  if (username || password) return 'must have no user name or password: deliveries are signed';
  return hash ? 'must have no #fragment, which would not be sent' : undefined;
}

const endpointUrl: FieldType<string> = {
  fault: (given) => urlText.fault(given) ?? urlFault(given as string),
  schema: urlText.schema,
};

export class EndpointInput extends NoteInput {
  /**
   * Its address must be public, or in `WALLET_ENDPOINT_NETWORKS`, at each connection.
   * @example 'http://localhost:8080/wallet-events'
   */
  @Is(endpointUrl)
  url!: string;

  /**
   * By default all, those of later releases too.
   * @example ["balance.low", "balance.depleted"]
   */
  @IsOptional()
  @Is(listOf(oneOf(EVENT_TYPES), EVENT_TYPES.length))
  types?: EventType[];
}

export class RotationInput extends NoteInput {
  /** For how long older secrets sign too. After a leak, give 0. */
  @IsWholeNumber(0, 604_800)
  overlap_seconds = 86_400;
}

export class EndpointReplayInput extends NoteInput {
  /** Any event in the feed. Without it, every delivery whose last attempt failed. */
  @MayBeOmitted()
  @IsIdentifier()
  event_id?: string;
}

export class DeliveriesInput extends PageInput {
  @MayBeBlank()
  @IsOneOf(DELIVERY_STATUSES)
  status?: DeliveryStatus;
}

export class StaffAlertsInput extends AlertFields {
  /** Kept in the audit record. */
  @IsOptional()
  @IsReason()
  reason?: string;
}
