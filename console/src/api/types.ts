import type {
  ErrorBody,
  PaymentBody,
  SearchHit,
  StripeEventBody,
  Transaction,
} from '../../dist/api-types';

// Every schema of openapi.json, under its own name. `npm run api-types` writes that file.
export type * from '../../dist/api-types';

// Names for the values of some fields.
export type ErrorCode = ErrorBody['code'];
export type EntryType = Transaction['type'];
export type EventStatus = StripeEventBody['status'];
export type PaymentStatus = PaymentBody['status'];
export type HitKind = SearchHit['kind'];
export type Match = SearchHit['matched'];
