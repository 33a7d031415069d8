import {
  checkRoomForSchedule,
  SCHEDULES,
  type Schedule,
  twinOf,
} from '../../automation/schedules/schedules.js';
import { nextRun, parseMoment, parseRhythm } from '../../automation/schedules/when.js';
import { foresee } from '../../bot/dry-run/foresee.js';
import { innerSpell, runnerOf } from '../../bot/dry-run/inner-spell.js';
import type { Cast } from '../../bot/run/cast.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, timestamp } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import { formatDuration } from '../../time/duration.js';
import type { GetHouse } from '../house.js';
import { authorshipOf, checkFuture, futureCast, SAVED_PAUSED } from './unattended.js';

type Timing = Pick<Schedule, 'when' | 'nextAt' | 'rhythm' | 'runsLeft' | 'paused'>;

const SPELL = { value: 'text', rest: true } as const;
const SAVED = 'Saved a schedule';

export function defineScheduling(c: ChapterBuilder<unknown>, house: GetHouse): void {
  c.action('later', {
    description: 'Casts a spell once, after a time, as for a reminder',
    examples: ['later 2h here say:"Voting is closed"'],
    synonyms: ['schedule'],
    done: SAVED,
    params: { duration: { value: 'duration', phrase: true }, spell: SPELL },
    check: (call) => check(call.cast, call.args.spell, later(call, call.args)),
    run: (_, call) => save(house, call.cast, call.args.spell, later(call, call.args)),
  });

  c.action('at', {
    description: "Casts a spell once, at a time in this server's time zone",
    examples: ['at "friday 17:00" #general unlock'],
    done: SAVED,
    params: { time: { value: 'text', phrase: true }, spell: SPELL },
    check: async (call) => check(call.cast, call.args.spell, await at(call, call.args)),
    run: async (_, call) => save(house, call.cast, call.args.spell, await at(call, call.args)),
  });

  c.action('every', {
    description:
      'Casts a spell again and again: after a duration, at "day 09:00" or "friday 17:00", or by cron',
    examples: [
      'every "day 04:00" messages older:7d delete',
      'every "friday 17:00" times:10 here say:Meeting',
    ],
    synonyms: ['repeat', 'cron'],
    done: SAVED,
    params: {
      when: { value: 'text', phrase: true },
      times: { value: 'count', named: true, optional: true },
      mode: { value: ['pause'], named: true, optional: true },
      spell: SPELL,
    },
    check: async (call) => check(call.cast, call.args.spell, await every(call, call.args)),
    run: async (_, call) => save(house, call.cast, call.args.spell, await every(call, call.args)),
  });
}

function later({ now }: Context, { duration }: { duration: number }): Timing {
  return { when: `later ${formatDuration(duration)}`, nextAt: now + duration };
}

async function at({ now, timezone }: Context, { time }: { time: string }): Promise<Timing> {
  return { when: `at ${time}`, nextAt: await parseMoment(time, now, timezone) };
}

async function every(
  { now, timezone }: Context,
  { when, times, mode }: { when: string; times?: number | undefined; mode?: string | undefined },
): Promise<Timing> {
  const rhythm = parseRhythm(when);
  const nextAt = await nextRun(rhythm, now, now, timezone);
  return { when: `every ${when}`, rhythm, nextAt, runsLeft: times, paused: mode && SAVED_PAUSED };
}

function check(cast: Cast, spell: string, timing: Timing): Promise<undefined> {
  const runner = runnerOf(cast);
  if (runner === 'schedule') throw new Refusal('A schedule cannot set up another.');
  if (runner && timing.rhythm) throw new Refusal('A ward cannot set up a schedule that repeats.');
  // A full list fails one run of a ward. It is no reason to pause the ward.
  const stored = cast.setup.saved<Schedule>(SCHEDULES);
  if (!runner && !twinOf(stored, scheduleOf(cast, spell, timing)))
    checkRoomForSchedule(stored, false);
  return checkFuture(cast, spell, { runner: 'schedule', subject: cast.prospect?.subject });
}

function scheduleOf(cast: Cast, spell: string, timing: Timing): Omit<Schedule, 'name'> {
  const { subject } = cast.server;
  return {
    ...timing,
    ...authorshipOf(cast),
    spell: innerSpell(cast, spell),
    fills: true,
    savedAt: cast.now,
    subject: subject && { kind: subject.kind, id: subject.id },
    byWard: (cast.ward ?? cast.loan) && true,
    loan: cast.loan,
    event: cast.event && { name: cast.event.name, actorId: cast.event.actorId },
    chain: cast.chain?.wards,
  };
}

async function save(house: GetHouse, cast: Cast, spell: string, timing: Timing): Promise<string> {
  const schedule = scheduleOf(cast, spell, timing);
  const isTwin = twinOf(cast.setup.saved(SCHEDULES), schedule) !== undefined;
  const name = await house().schedules.add(cast.serverId, schedule);
  if (schedule.byWard || cast.draftId) return '';
  const next = `${timestamp(timing.nextAt, 'f')} (${timestamp(timing.nextAt)})`;
  const remove = code(`${cast.setup.prefix}schedules name:${name} delete`);
  return [
    `Saved as schedule ${name}${isTwin ? ', in place of the same one' : ''}. ${timing.paused ? 'It is paused.' : `Next run: ${next}.`}`,
    await foresee(futureCast(cast, schedule.spell, { runner: 'schedule' }), house().services),
    `-# ${remove} removes it.`,
  ]
    .filter(Boolean)
    .join('\n');
}
