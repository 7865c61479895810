// Never run: openapi-drift.test.ts compiles it beside types generated from openapi.json.
import type * as Client from '../../../sdk/src';
import type { components, paths } from './generated';

type Json<Body> = { content: { 'application/json': Body } };

/** A route is its path, with the method in front where the path has several. */
type Operation<Route extends string> =
  Route extends `${infer Method extends 'get' | 'put' | 'delete'} ${infer Path}`
    ? paths[`/io/wallet/${Path}` & keyof paths][Method]
    : NonNullable<paths[`/io/wallet/${Route}` & keyof paths]['get' | 'post']>;
type Answer<Path extends string> =
  Operation<Path> extends { responses: { 200: Json<infer Body> } } ? Body : never;
type Input<Path extends string> =
  Operation<Path> extends { requestBody: Json<infer Body> }
    ? Body
    : Operation<Path> extends { parameters: { query?: infer Query } }
      ? NonNullable<Query>
      : never;

type Snake<Name> = Name extends `${string}${'Dollars' | 'Url'}`
  ? Name
  : Name extends `${infer First}${infer Rest}`
    ? `${First extends Lowercase<First> ? First : `_${Lowercase<First>}`}${Snake<Rest>}`
    : Name;

/** Dates and a query's lists go as text, and a `null` cursor is left out. */
type Sent<Name, Value> = Name extends 'features'
  ? string[]
  : Value extends Date | readonly unknown[]
    ? string
    : Exclude<Value, null>;
type Wire<Request> = {
  [Name in keyof Request as Snake<Exclude<Name, 'holdId' | 'job' | 'name'>>]: Sent<
    Name,
    Request[Name]
  >;
};

/** So that an optional field on one side alone is a difference too. */
type Whole<Value> = Value extends object ? { [Name in keyof Value]-?: Whole<Value[Name]> } : Value;
type Fits<Left, Right> = [Left] extends [Right] ? true : false;
type Same<Left, Right> =
  | Fits<Left, Right>
  | Fits<Right, Left>
  | Fits<Whole<Left>, Whole<Right>>
  | Fits<Whole<Right>, Whole<Left>>;

/** The client sends only what the route takes, and can send all of it. */
type Sends<Request, Path extends string> =
  | Fits<Wire<Request>, Input<Path>>
  | Same<
      keyof Wire<Request>,
      Exclude<keyof Input<Path>, 'amount_dollars' | 'return_url' | 'cancel_url'>
    >;

type Expect<Verdict extends true> = Verdict;
type ErrorBody = components['schemas']['ErrorBody'];
type Deducted = Client.Charge | Client.Denial;

export type Answers = [
  Expect<Same<Answer<'deduct'>, Deducted>>,
  Expect<Same<Answer<'deduct/batch'>, { results: (Deducted | ErrorBody)[] }>>,
  Expect<Same<Answer<'balance'>, Client.Balance>>,
  Expect<Same<Answer<'transactions'>, Client.TransactionPage>>,
  Expect<Same<Answer<'topup-session'>, Client.TopupSession>>,
  Expect<Fits<Answer<'rates'>, { rates: Client.Rate[] }>>,
  Expect<Same<Omit<Answer<'rates'>['rates'][number], 'effective_at'>, Client.Rate>>,
  Expect<Same<Answer<'holds'>, Client.Hold>>,
  Expect<Same<Answer<'holds/{id}'>, Client.HoldState>>,
  Expect<Same<Answer<'holds/{id}/capture'>, Client.Capture>>,
  Expect<Same<Answer<'holds/{id}/extend'>, Client.Extension>>,
  Expect<Same<Answer<'holds/{id}/release'>, Client.Release>>,
  Expect<Same<Answer<'refunds'>, Client.Refund>>,
  Expect<Same<Answer<'grants'>, Client.Grant>>,
  Expect<Same<Answer<'quote'>, Client.Quote>>,
  Expect<Same<Answer<'usage'>, Client.UsagePage>>,
  Expect<Same<Answer<'put caps/{name}'>, Client.Cap>>,
  Expect<Same<Answer<'caps'>, { items: Client.Cap[] }>>,
  Expect<Same<Answer<'delete caps/{name}'>, Client.Deletion>>,
  Expect<Same<Answer<'put allowances/{name}'>, Client.Allowance>>,
  Expect<Same<Answer<'allowances'>, { items: Client.Allowance[] }>>,
  Expect<Same<Answer<'delete allowances/{name}'>, Client.Deletion>>,
  Expect<Same<Answer<'put alerts'>, Client.Alerts>>,
  Expect<Same<Answer<'auto-topup/session'>, Client.TopupSession>>,
  Expect<Same<Answer<'auto-topup'>, Client.AutoTopup>>,
  Expect<Same<Answer<'delete auto-topup'>, Client.AutoTopup>>,
  Expect<Same<Answer<'events'>, Client.EventPage>>,
];

export type Requests = [
  Expect<Sends<Client.DeductRequest, 'deduct'>>,
  Expect<Same<Input<'deduct/batch'>, { items: Input<'deduct'>[] }>>,
  Expect<Sends<Client.UserRequest, 'balance'>>,
  Expect<Sends<Client.PageRequest, 'transactions'>>,
  Expect<Sends<Client.TopupRequest, 'topup-session'>>,
  Expect<Sends<Client.HoldRequest, 'holds'>>,
  Expect<Sends<Client.GetHoldRequest, 'holds/{id}'>>,
  Expect<Sends<Client.CaptureRequest, 'holds/{id}/capture'>>,
  Expect<Sends<Client.ExtendRequest, 'holds/{id}/extend'>>,
  Expect<Sends<Client.ReleaseRequest, 'holds/{id}/release'>>,
  Expect<Sends<Client.RefundRequest, 'refunds'>>,
  Expect<Sends<Client.GrantRequest, 'grants'>>,
  Expect<Sends<Client.DeductRequest, 'quote'>>,
  Expect<Sends<Client.RatesRequest, 'rates'>>,
  Expect<Sends<Client.UsageRequest, 'usage'>>,
  Expect<Sends<Client.CapRequest, 'put caps/{name}'>>,
  Expect<Sends<Client.CapsRequest, 'caps'>>,
  Expect<Sends<Client.NamedRequest, 'delete caps/{name}'>>,
  Expect<Sends<Client.AllowanceRequest, 'put allowances/{name}'>>,
  Expect<Sends<Client.UserRequest, 'allowances'>>,
  Expect<Sends<Client.NamedRequest, 'delete allowances/{name}'>>,
  // It takes a decimal string too, which OpenAPI 3.0 cannot say of a field that may be null.
  Expect<Sends<Client.AlertsRequest & { lowBalance: number }, 'put alerts'>>,
  Expect<Sends<Client.EventsRequest, 'events'>>,
  Expect<Sends<Client.AutoTopupRequest, 'auto-topup/session'>>,
  Expect<Sends<Client.UserRequest, 'auto-topup'>>,
  Expect<Sends<Client.UserRequest, 'delete auto-topup'>>,
];

export type Errors = [
  Expect<Fits<ErrorBody, Pick<Client.WalletError, 'type' | 'code' | 'message'>>>,
  Expect<Fits<ErrorBody, { statusCode: number; param: string | null }>>,
  Expect<Fits<Required<ErrorBody>, Omit<Client.Denial, 'reason'>>>,
];
