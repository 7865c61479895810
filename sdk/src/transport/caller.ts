import type { WalletClient, WalletClientOptions } from '../client';
import type { Result, WalletError } from '../types';
import { exchange } from './exchange';
import { asFailure, type Failure, isFailure } from './failure';
import { failureOf } from './reply';
import { eitherForm, readRequest, toWireRequest, type Values } from './request';
import { withRetries } from './retries';
import type { Route } from './route';
import { readSettings, type Settings } from './settings';

export type CallName = keyof WalletClient;

type CallOf<Given> =
  Given extends Route<infer Answer, infer FailClosed>
    ? (request: unknown, rest?: object) => Promise<Result<Answer, FailClosed>>
    : never;

/** No wallet has a shorter key, and hiding a short one would garble ordinary words. */
const MIN_HIDDEN_KEY_LENGTH = 8;

/** Makes calls, and is the one place where a failure becomes a value. */
export class Caller {
  readonly settings: Settings;

  constructor(private readonly options?: WalletClientOptions) {
    this.settings = readSettings(options);
  }

  /** A call for each route, under the route's name. */
  callsFor<Routes extends { [Name in CallName]?: Route<object, object> }>(routes: Routes) {
    const calls = Object.entries(routes).map(([name, route]) => [
      name,
      (request: unknown, rest?: object) =>
        this.call(name as CallName, route, eitherForm(request, rest)),
    ]);
    return Object.fromEntries(calls) as { [Name in keyof Routes]: CallOf<Routes[Name]> };
  }

  /** `given` is a function so that the caller's getters run where their errors are caught. */
  async call<Answer extends object, FailClosed extends object>(
    name: CallName,
    route: Route<Answer, FailClosed>,
    given: () => unknown,
    send = (values: Values) => this.send(route, values),
  ): Promise<Result<Answer, FailClosed>> {
    const values = readRequest(route.fields, given);
    const outcome = isFailure(values) ? values : await send(values);
    if (!isFailure(outcome)) return outcome;
    const error = this.report(name, outcome, isFailure(values) ? undefined : values);
    const result = { ...route.failClosed(), error };
    return Object.defineProperty(result, 'error', { enumerable: !route.hasQuietError });
  }

  /** The answer or the failure, which nobody has heard of yet: a caller may have a cure for it. */
  send<Answer>(route: Route<Answer, object>, values: Values): Promise<Answer | Failure> {
    return withRetries(this.settings.timeoutMs, async (signal) => {
      const reply = await exchange(this.settings, toWireRequest(route, values), signal);
      const answer = route.read(reply);
      if (answer === undefined) throw failureOf(reply);
      return answer;
    }).catch(asFailure);
  }

  /** Describes a failure, and tells `onError` of it. */
  report(call: CallName, failure: Failure, values?: Values): WalletError {
    const tell = async () => {
      await this.options?.onError?.(this.describe(failure, values), { call });
    };
    // A broken listener must not turn a denial into a crash, at once or as an unhandled rejection.
    tell().catch(() => undefined);
    return this.describe(failure, values);
  }

  describe({ details, isPassing }: Failure, values?: Values): WalletError {
    const { serviceKey } = this.settings;
    const canHide = typeof serviceKey === 'string' && serviceKey.length >= MIN_HIDDEN_KEY_LENGTH;
    // A proxy's error page may echo the request's headers.
    const entries = Object.entries(details).map(([name, value]: [string, unknown]) => [
      name,
      canHide && typeof value === 'string' ? value.replaceAll(serviceKey, '[service key]') : value,
    ]);
    if (values?.idempotencyKey) entries.push(['idempotencyKey', values.idempotencyKey]);
    return { ...(Object.fromEntries(entries) as WalletError), retryable: isPassing };
  }
}
