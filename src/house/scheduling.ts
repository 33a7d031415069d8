import { SCHEDULES, type Schedule } from '../automation/schedules.js';
import { nextRun, parseMoment, parseRhythm } from '../automation/when.js';
import type { Cast } from '../bot/cast.js';
import { innerSpell } from '../bot/trial.js';
import type { ChapterBuilder } from '../spell/builder.js';
import type { Awaitable, Context } from '../spell/call.js';
import { Refusal } from '../spell/errors.js';
import { code, timestamp } from '../spell/text.js';
import { formatDuration } from '../time/duration.js';
import type { GetHouse } from './house.js';
import { checkRoom, tryUnattended } from './unattended.js';

type Timing = Pick<Schedule, 'when' | 'nextAt' | 'rhythm' | 'runsLeft'>;

const SPELL = { value: 'text', rest: true } as const;

export function defineScheduling(c: ChapterBuilder<unknown>, house: GetHouse): void {
  /** The `check` and `run` of a word that saves a schedule. */
  function saving<Call extends Context & { args: { spell: string } }>(
    timingOf: (call: Call) => Awaitable<Timing>,
  ) {
    return {
      done: 'Saved a schedule',
      async check(call: Call) {
        const { cast, args } = call;
        const { rhythm } = await timingOf(call);
        if (cast.request.origin?.startsWith('schedule') || (cast.unattended && rhythm)) {
          throw new Refusal(
            'A schedule cannot set up another, and a ward cannot set up one that repeats.',
          );
        }
        if (!cast.request.ward) checkRoom(cast, SCHEDULES);
        return tryUnattended(cast, innerSpell(cast, args.spell));
      },
      async run(_: unknown, call: Call) {
        const { cast, args } = call;
        const { caster, channelId, subject } = cast.scene;
        const timing = await timingOf(call);
        const name = await nextName(cast);
        await house().schedules.save(cast.serverId, {
          ...timing,
          name,
          spell: innerSpell(cast, args.spell),
          authorId: caster.id,
          channelId,
          savedAt: cast.now,
          subject: subject && { kind: subject.kind, id: subject.id },
        });
        const next = `${timestamp(timing.nextAt, 'f')} (${timestamp(timing.nextAt)})`;
        const remove = code(`${cast.prefix}schedules name:${name} delete`);
        return `Saved as schedule ${name}. Next run: ${next}.\n-# ${remove} removes it.`;
      },
    };
  }

  c.action('later', {
    description: 'Casts a spell once, after a time',
    examples: ['later 2h here say:"Voting is closed"'],
    synonyms: ['schedule'],
    params: { duration: { value: 'duration', phrase: true }, spell: SPELL },
    ...saving<Context & { args: { duration: number; spell: string } }>(({ args, now }) => ({
      when: `later ${formatDuration(args.duration)}`,
      nextAt: now + args.duration,
    })),
  });

  c.action('at', {
    description: "Casts a spell once, at a time in this server's time zone",
    examples: ['at "friday 17:00" #general unlock'],
    params: { time: { value: 'text', phrase: true }, spell: SPELL },
    ...saving<Context & { args: { time: string; spell: string } }>(
      async ({ args, now, timezone }) => ({
        when: `at ${args.time}`,
        nextAt: await parseMoment(args.time, now, timezone),
      }),
    ),
  });

  c.action('every', {
    description:
      'Casts a spell again and again: after a duration, at "day 09:00" or "friday 17:00", or by cron',
    examples: [
      'every "day 04:00" messages older:7d delete',
      'every "friday 17:00" times:10 here say:Meeting',
    ],
    synonyms: ['repeat', 'cron'],
    params: {
      when: { value: 'text', phrase: true },
      times: { value: 'count', named: true, optional: true },
      spell: SPELL,
    },
    ...saving<Context & { args: { when: string; times: number | undefined; spell: string } }>(
      async ({ args, now, timezone }) => {
        const rhythm = parseRhythm(args.when);
        const nextAt = await nextRun(rhythm, now, now, timezone);
        return { when: `every ${args.when}`, rhythm, nextAt, runsLeft: args.times };
      },
    ),
  });
}

/** Numbers are never used twice, so an old answer cannot lead to deleting a new schedule. */
async function nextName(cast: Cast): Promise<string> {
  const { services, serverId } = cast;
  const { entries } = services.store;
  let number = 0;
  await services.facets.hold([`${SCHEDULES}:${serverId}`], async () => {
    checkRoom(cast, SCHEDULES);
    number = (entries.get<number>(serverId, 'counters', SCHEDULES) ?? 0) + 1;
    await entries.set(serverId, 'counters', SCHEDULES, number);
  });
  return String(number);
}
