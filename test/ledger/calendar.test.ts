import { expect, it } from 'vitest';
import { fiveHourBlocks } from '../../src/ledger/blocks.ts';
import { createCalendar } from '../../src/ledger/calendar.ts';
import { parsePeriod } from '../../src/ledger/period.ts';

const NOW = Date.parse('2026-05-21T16:27Z');
const period = (since: string, until: string | undefined, zone: string) =>
  Object.values(parsePeriod({ since, until }, NOW, createCalendar(zone))).map(
    (at) => at && new Date(at).toISOString().slice(0, 16),
  );

it.each([
  ['today', 'today', 'Asia/Tokyo', '2026-05-21T15:00', '2026-05-22T15:00'],
  ['7d', undefined, 'UTC', '2026-05-15T00:00', undefined],
  ['2W', '3h', 'UTC', '2026-05-08T00:00', '2026-05-21T13:27'],
  ['2026-02', '2026-02', 'Asia/Kathmandu', '2026-01-31T18:15', '2026-02-28T18:15'],
  ['20260308', '2026-03-08', 'America/New_York', '2026-03-08T05:00', '2026-03-09T04:00'],
  ['2026-09-06', '2026-09-06', 'America/Santiago', '2026-09-06T04:00', '2026-09-07T03:00'],
  ['2026-05-01 09:30', '2026-05-02T00:00Z', 'Europe/Berlin', '2026-05-01T07:30', '2026-05-02T00:00'],
])('reads %s to %s in %s', (since, until, zone, ...expected) => {
  expect(period(since, until, zone)).toEqual(expected);
});

it.each(['2026-02-30', '2026-13', 'soon', '0d', '', '2026-05-01T25:00'])('refuses "%s"', (since) => {
  expect(() => period(since, undefined, 'UTC')).toThrow(/--since must be/);
});

it('starts weeks on Monday, in the zone', () => {
  const sundayNight = Date.parse('2026-05-24T20:00Z');
  expect(['UTC', 'Asia/Tokyo'].map((zone) => createCalendar(zone).week(sundayNight))).toEqual([
    '2026-05-18',
    '2026-05-25',
  ]);
});

it('opens a block on the hour, and the next after five hours', () => {
  const items = ['01:10', '05:59', '06:00', '20:30'].map((time) => ({
    at: Date.parse(`2026-05-21T${time}Z`),
  }));
  expect(
    fiveHourBlocks(items).map((block) => [new Date(block.start).getUTCHours(), block.items.length]),
  ).toEqual([
    [1, 2],
    [6, 1],
    [20, 1],
  ]);
});
