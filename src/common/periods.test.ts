import fc from 'fast-check';
import { isTimeZone, PERIOD_UNITS, periodAt } from './periods';

const iso = (timeMs) => new Date(timeMs).toISOString().slice(0, 16);

test.each([
  // unit, zone, starts_at, time, start, end
  ['day', 'UTC', null, '2027-03-04T00:00', '2027-03-04T00:00', '2027-03-05T00:00'],
  ['week', 'UTC', null, '2027-01-03T23:59', '2026-12-28T00:00', '2027-01-04T00:00'],
  ['year', 'Asia/Tokyo', null, '2026-12-31T15:00', '2026-12-31T15:00', '2027-12-31T15:00'],
  ['month', 'Asia/Kathmandu', null, '2027-01-31T18:14', '2026-12-31T18:15', '2027-01-31T18:15'],
  // Days of 23 and 25 hours.
  ['day', 'Europe/Berlin', null, '2027-03-28T12:00', '2027-03-27T23:00', '2027-03-28T22:00'],
  ['day', 'Europe/Berlin', null, '2027-10-31T12:00', '2027-10-30T22:00', '2027-10-31T23:00'],
  // A midnight that does not exist, and one that comes twice.
  ['day', 'America/Sao_Paulo', null, '2018-11-04T12:00', '2018-11-04T03:00', '2018-11-05T02:00'],
  ['day', 'America/Havana', null, '2022-11-06T04:30', '2022-11-06T04:00', '2022-11-07T05:00'],
  // A day that a country skipped.
  ['day', 'Pacific/Apia', null, '2011-12-30T10:00', '2011-12-30T10:00', '2011-12-31T10:00'],
  // The 31st and 29 February give way, and return.
  ['month', 'UTC', '2027-01-31T09:00', '2027-03-01T00:00', '2027-02-28T09:00', '2027-03-31T09:00'],
  ['year', 'UTC', '2028-02-29T00:00', '2031-06-01T00:00', '2031-02-28T00:00', '2032-02-29T00:00'],
  ['week', 'UTC', '2030-01-02T00:00', '2029-12-31T00:00', '2029-12-26T00:00', '2030-01-02T00:00'],
])('a %s in %s from %s, at %s, runs from %s to %s', (period, timeZone, start, time, from, to) => {
  const startsAtMs = start ? Date.parse(`${start}Z`) : undefined;
  const { startMs, endMs } = periodAt({ period, timeZone, startsAtMs }, Date.parse(`${time}Z`));
  expect([iso(startMs), iso(endMs)]).toEqual([from, to]);
});

test('periods meet without a gap or an overlap', () => {
  const time = fc.integer({ min: 0, max: 4_000_000_000_000 });
  const schedules = fc.record({
    period: fc.constantFrom(...PERIOD_UNITS),
    timeZone: fc.constantFrom('Australia/Lord_Howe', 'America/Santiago', 'Pacific/Chatham'),
    startsAtMs: fc.option(time, { nil: undefined }),
  });
  const property = fc.property(schedules, time, (schedule, timeMs) => {
    const period = periodAt(schedule, timeMs);
    expect([period.startMs <= timeMs, timeMs < period.endMs]).toEqual([true, true]);
    expect(periodAt(schedule, period.endMs).startMs).toBe(period.endMs);
    expect(periodAt(schedule, period.startMs - 1).endMs).toBe(period.startMs);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('only the names of zones are zones', () => {
  const names = ['UTC', 'Asia/Kolkata', 'Etc/GMT+5', 'Mars/Olympus', '+01:00', 'local', ''];
  expect(names.filter(isTimeZone)).toEqual(['UTC', 'Asia/Kolkata', 'Etc/GMT+5']);
});
