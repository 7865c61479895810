// Each write as the documentation describes it, without reference to the ledger's rules. It takes
// a wallet's books, a request and the calling product (none for WALLET_SERVICE_KEY), and gives the
// body, or the error code, that the server owes.
import { anyOf, refuse, toCredits, toMicros, toTime } from './answers';
import type { Books } from './books';
import { cost, fits, tierOf } from './prices';
import { LASTING, takeFrom, total } from './purse';

const LONGEST_HOLD_MS = 604_800_000;
/** More than the ledger loads at once. */
const MANY_GRANTS = 16;

const reaches = (product, thing) => product === undefined || product === thing.product;

const findHold = (books: Books, holdId, product) =>
  books.holds.find((hold) => hold.holdId === holdId && reaches(product, hold));

function charge(
  books: Books,
  { product, feature, member, atMs },
  micros,
  { key = undefined, reserved = 0 },
) {
  // A partial refund leaves things as a smaller charge would have: last spent, first back.
  const coins = books.finance.take('spent', books.purse.spend('deduct', micros)).reverse();
  if (coins.length > MANY_GRANTS) books.world.note('a charge on very many grants');
  const made = { product, feature, member, atMs, key, coins };
  books.charges.push(made);
  if (micros > reserved) books.noteFullCaps(made);
  const receipt = books.receipt();
  Object.assign(made, receipt);
  return { allowed: true, deducted: toCredits(micros), ...receipt };
}

export function deduct(books: Books, request, product) {
  const { feature, count, usage, member, idempotency_key: key } = request;
  return books.once('deduct', key, [feature, count, usage, member], () => {
    const rate = books.world.rateOf(feature);
    if (!fits(rate, request)) return refuse('invalid_request');
    const micros = cost(rate, request);
    const spending = { product, feature, member, atMs: books.nowMs };
    const balanceBefore = books.balance;
    const denial = { allowed: false, balanceBefore, required: toCredits(micros) };
    const deny = (reason, details?) => ({ ...denial, reason, ...details });
    const refusal = books.refusalToSpend(spending, micros, deny);
    return refusal ?? { balanceBefore, ...charge(books, spending, micros, { key }) };
  });
}

export function quote(books: Books, request, product) {
  const rate = books.world.rateOf(request.feature);
  if (!fits(rate, request)) return refuse('invalid_request');
  const micros = cost(rate, request);
  const refusal = books.refusalToSpend({ ...request, product, atMs: books.nowMs }, micros);
  return { allowed: !refusal, required: toCredits(micros) };
}

export function hold(books: Books, request, product) {
  const { feature, count, usage, member, ttl_seconds, idempotency_key: key } = request;
  const latest = books.holds.findLast((each) => key && each.key === key);
  if (latest?.status === 'captured') {
    return refuse(reaches(product, latest) ? 'hold_captured' : 'idempotency_mismatch');
  }

  function decide() {
    const rate = books.world.rateOf(feature);
    if (!fits(rate, request)) return refuse('invalid_request');
    const micros = cost(rate, request);
    const spending = { product, feature, member, atMs: books.nowMs };
    const refusal = books.refusalToSpend(spending, micros);
    if (refusal) return refusal;

    const balanceBefore = books.balance;
    const coins = books.purse.spend('hold', micros);
    const expiresAtMs = books.nowMs + ttl_seconds * 1000;
    const holdId = books.world.newId();
    const terms = { key, rate, count, usage, expiresAtMs };
    books.holds.push({ ...spending, ...terms, holdId, status: 'open', coins });
    if (micros > 0) books.noteFullCaps(spending);
    const [held, expiresAt] = [toCredits(micros), toTime(expiresAtMs)];
    return { allowed: true, holdId, held, balanceBefore, balanceAfter: books.finish(), expiresAt };
  }
  const meaning = [feature, count, usage, member, ttl_seconds];
  return books.once('hold', key, meaning, decide, () => reaches(product, latest));
}

export function extend(books: Books, { holdId, ttl_seconds = 0, ...request }, product) {
  const hold = findHold(books, holdId, product);
  if (!hold) return refuse('not_found');
  const { count = hold.count, usage = hold.usage } = request;
  const obstacle = anyOf(
    hold.status !== 'open' && refuse(`hold_${hold.status}`),
    books.suspended && refuse('wallet_suspended'),
    !fits(hold.rate, { usage }) && refuse('invalid_request'),
  );
  if (obstacle) return obstacle;
  const more = Math.max(0, cost(hold.rate, { count, usage }) - total(hold.coins));
  const refusal = books.refusalToSpend(hold, more);
  if (refusal) return refusal;

  if (more > 0) Object.assign(hold, { count, usage });
  hold.coins.push(...books.purse.spend('hold', more));
  if (more > 0) books.noteFullCaps(hold);
  const wantedMs = Math.min(books.nowMs + ttl_seconds * 1000, hold.atMs + LONGEST_HOLD_MS);
  hold.expiresAtMs = Math.max(hold.expiresAtMs, wantedMs);
  const [held, expiresAt] = [toCredits(total(hold.coins)), toTime(hold.expiresAtMs)];
  return { allowed: true, held, balanceAfter: books.finish(), expiresAt };
}

export function capture(books: Books, { holdId, partial, ...request }, product) {
  const hold = findHold(books, holdId, product);
  if (!hold) return refuse('not_found');
  const { count = hold.count, usage = count === 0 ? undefined : hold.usage } = request;
  const meaning = JSON.stringify([count, usage]);
  if (hold.meaning === meaning) return { ...hold.answer, replayed: true };
  const obstacle = anyOf(
    ['captured', 'released'].includes(hold.status) && refuse(`hold_${hold.status}`),
    usage && !hold.rate.parts && refuse('invalid_request'),
  );
  if (obstacle) return obstacle;

  const owed = cost(hold.rate, { count, usage });
  const reserved = hold.status === 'open' ? total(hold.coins) : 0;
  const micros = Math.min(owed, reserved + Math.max(0, books.purse.micros));
  if (micros < owed && !(partial && micros > 0)) return refuse('insufficient_balance');
  if (micros < owed) books.world.note('a partial capture');
  if (micros > 0 && books.purse.micros < 0) books.world.note('a capture in debt');
  if (usage && hold.rate !== books.world.rateOf(hold.feature)) books.world.note('a kept price');
  if (tierOf(hold.rate, usage)) books.world.note('a tier');

  if (hold.status === 'open') books.purse.add('hold_release', hold.coins);
  Object.assign(hold, { status: 'captured', meaning });
  hold.answer = { ...charge(books, hold, micros, { reserved }), unpaid: toCredits(owed - micros) };
  return hold.answer;
}

export function release(books: Books, { holdId }, product) {
  const hold = findHold(books, holdId, product);
  if (!hold) return refuse('not_found');
  if (hold.status === 'captured') return refuse('hold_captured');
  if (hold.answer) return { ...hold.answer, replayed: true };
  const released = hold.status === 'open' ? toCredits(total(hold.coins)) : 0;
  if (hold.status === 'open') books.giveBack(hold, 'released');
  hold.answer = { released, balanceAfter: books.finish() };
  return hold.answer;
}

export function refund(books: Books, request, product) {
  const { transaction_id: id, charge_idempotency_key: chargeKey, credits } = request;

  function decide() {
    const refunded = books.charges.findLast((each) =>
      chargeKey ? each.key === chargeKey : each.transactionId === id,
    );
    if (!refunded || !reaches(product, refunded)) return refuse('not_found');
    const left = total(refunded.coins);
    const micros = credits === undefined ? left : toMicros(credits);
    if (left === 0) return refuse('already_refunded');
    if (micros > left) return refuse('refund_exceeds_charge');

    const coins = takeFrom(refunded.coins, micros);
    books.purse.add('refund', coins);
    books.finance.bringBack('refunded', coins);
    if (coins.some(([grant]) => grant.isVoided)) books.world.note('refunded credits voided');
    if (micros === left) books.freeKey('deduct', refunded.key);
    const answer = { refunded: toCredits(micros), ...books.receipt() };
    (refunded.refunds ??= []).push(answer);
    return answer;
  }
  const mayReplay = (answer) =>
    books.charges.some((each) => each.refunds?.includes(answer) && reaches(product, each));
  return books.once('refund', request.idempotency_key, [id, chargeKey, credits], decide, mayReplay);
}

export function grant(books: Books, { credits, expires_at, idempotency_key }) {
  return books.once('grant', idempotency_key, [credits, expires_at], () => {
    const expiresAtMs = expires_at && Date.parse(expires_at);
    if (expiresAtMs <= books.nowMs) return refuse('invalid_request');
    const grant = books.give(toMicros(credits), expiresAtMs);
    const receipt = books.receipt();
    books.gifts.push({ grant, ...receipt });
    return { granted: credits, ...receipt };
  });
}

export function adjust(books: Books, { credits, idempotency_key }) {
  return books.once('adjust', idempotency_key, [credits], () => {
    const micros = toMicros(credits);
    if (!books.purse.covers(-micros)) return refuse('insufficient_balance');
    if (micros > 0) {
      books.purse.add('adjustment', [[LASTING, micros]]);
      books.finance.book('added', [[LASTING, micros]]);
    } else books.finance.take('reversed', books.purse.debit(-micros));
    if (micros < 0 && books.purse.expiring.length > 0) books.world.note('a debit beside a grant');
    return books.receipt();
  });
}
