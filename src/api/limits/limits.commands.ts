import type { CallerRequest } from '../../auth/caller';
import { invalidField } from '../../http/api-error';
import type { CommandOf } from '../../ledger/commands';
import { originOf } from '../commands';
import type { AllowanceFields, CapFields } from './limits.input';

/** What every command on a cap or an allowance has. */
export function onWallet(request: CallerRequest, userId: string) {
  const reach = request.caller.kind === 'service' ? request.caller.reach : undefined;
  return { userId, origin: originOf(request), reach };
}

function scheduleOf({ period, time_zone, starts_at }: CapFields | AllowanceFields) {
  return { period, timeZone: time_zone, startsAtMs: starts_at };
}

export function setCapCommand(
  request: CallerRequest,
  userId: string,
  name: string,
  input: CapFields,
): CommandOf<'setCap'> {
  const { credits: limitMicros, product, features, member } = input;
  const cap = { name, limitMicros, ...scheduleOf(input), product, features, member };
  return { kind: 'setCap', ...onWallet(request, userId), cap };
}

export function setAllowanceCommand(
  request: CallerRequest,
  userId: string,
  name: string,
  input: AllowanceFields,
): CommandOf<'setAllowance'> {
  const { credits: amountMicros, rollover_credits: rolloverMicros = 0n, ends_at: endsAtMs } = input;
  if ((endsAtMs ?? Infinity) <= (input.starts_at ?? -1)) {
    throw invalidField('ends_at', 'must be after starts_at');
  }
  const terms = { name, amountMicros, rolloverMicros, ...scheduleOf(input), endsAtMs };
  return { kind: 'setAllowance', ...onWallet(request, userId), terms };
}
