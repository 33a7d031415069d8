import type { SavedSpell } from '../../automation/saved-spell.js';
import { pinsOf } from '../../automation/saved-spell.js';
import { SCHEDULES, type Schedule } from '../../automation/schedules/schedules.js';
import { amendWard, deleteWard, WARDS, type Ward } from '../../automation/wards/ward.js';
import { whyWardCannotRun } from '../../automation/wards/ward-check.js';
import { whyItCannotRun } from '../../bot/dry-run/dry-run.js';
import type { Cast, Prospect } from '../../bot/run/cast.js';
import { tome } from '../../spell/declare/define-tome.js';
import { spellOf } from '../../spell/syntax/places.js';
import { type GetHouse, MANAGERS } from '../house.js';
import { defineBacktest } from './backtest.js';
import { defineScheduling } from './scheduling.js';
import { authorshipOf, futureCast, visibleIn } from './unattended.js';
import { defineWard } from './ward.js';
import { cardOf, lineOf, timingOf, triggerOf } from './wording.js';

const isWard = (saved: SavedSpell): saved is Ward => 'event' in saved;

export const automationTome = (house: GetHouse) =>
  tome('automation', { description: 'Spells that cast themselves' }, (t) => {
    const fields = {
      spell: (it: SavedSpell) => it.spell,
      author: (it: SavedSpell) => it.authorId,
      paused: (it: SavedSpell) => it.paused,
      'last-run': (it: SavedSpell) => it.last && new Date(it.last.at),
      outcome: (it: SavedSpell) => it.last?.outcome,
    };
    const schedules = t.kind<Schedule>('schedules', {
      id: (schedule) => schedule.name,
      line: (schedule) => lineOf(schedule, timingOf(schedule)),
      card: (schedule) => cardOf(schedule, timingOf(schedule)),
      fields: { ...fields, when: (it) => it.when, next: (it) => new Date(it.nextAt) },
    });
    const wards = t.kind<Ward>('wards', {
      id: (ward) => ward.name,
      line: (ward) => lineOf(ward, triggerOf(ward)),
      card: (ward) => cardOf(ward, triggerOf(ward)),
      fields: {
        ...fields,
        event: (ward) => ward.event,
        watching: (ward) => Boolean(ward.watching),
      },
    });

    t.chapter(MANAGERS, (c) => {
      defineScheduling(c, house);
      defineWard(c, house);
      defineBacktest(c, house);
      c.type('schedules', {
        description: "This server's schedules, with their next and last runs",
        examples: ['schedules'],
        synonyms: ['reminders'],
        kind: schedules,
        get: ({ cast }) => visibleIn<Schedule>(cast, SCHEDULES),
      });
      c.type('wards', {
        description: "This server's wards, with their last runs",
        examples: ['wards'],
        synonyms: ['triggers'],
        kind: wards,
        get: ({ cast }) => visibleIn<Ward>(cast, WARDS),
      });
    });

    t.chapter({ ...MANAGERS, kind: wards }, (c) => {
      c.filter('watching', {
        description: 'Wards that only tell what they would do',
        examples: ['wards watching resume'],
        test: (ward) => ward.watching,
      });
      c.action('watch', {
        description: 'Has wards only tell what they would do, until they are resumed',
        examples: ['wards name:links watch'],
        synonyms: ['disarm'],
        done: 'Set to watch',
        opposite: 'resume',
        repeatable: true,
        skip: (ward, { cast }) =>
          ward.paused ? objectionTo(cast, ward) : ward.watching && 'already watching',
        apply(saved, { cast }) {
          const takeover = saved.paused ? takeoverOf(cast, saved) : {};
          return amendWard(house().services, cast.serverId, saved.name, (ward) => ({
            ...ward,
            ...takeover,
            watching: true,
          }));
        },
      });
    });

    t.chapter({ ...MANAGERS, kind: [schedules, wards] }, (c) => {
      c.filter('paused', {
        description: 'Schedules or wards that are paused',
        examples: ['wards paused resume'],
        test: (saved) => saved.paused,
      });
      c.filter('by', {
        description: 'Schedules or wards that run as this member',
        examples: ['schedules by:me'],
        value: 'member',
        test: (saved, { value }) => saved.authorId === value.id,
      });
      c.action('pause', {
        description: 'Stops schedules or wards until they are resumed',
        examples: ['wards name:links pause'],
        done: 'Paused',
        opposite: 'resume',
        repeatable: true,
        skip: (saved) => saved.paused && 'already paused',
        apply(saved, { cast: { serverId, server } }) {
          const { services } = house();
          const paused = `<@${server.caster.id}> paused it.`;
          return isWard(saved)
            ? amendWard(services, serverId, saved.name, (ward) => ({ ...ward, paused }))
            : house().schedules.pause(serverId, saved.name, paused);
        },
      });
      c.action('resume', {
        description:
          'Starts paused schedules or wards again, or arms watching wards, with you as their author',
        examples: ['wards name:links resume'],
        synonyms: ['unpause', 'arm'],
        done: 'Resumed',
        opposite: 'pause',
        repeatable: true,
        skip: (saved, { cast }) =>
          saved.paused || (isWard(saved) && saved.watching)
            ? objectionTo(cast, saved)
            : 'not paused',
        apply(saved, { cast }) {
          const { serverId } = cast;
          const { services } = house();
          const takeover = takeoverOf(cast, saved);
          return isWard(saved)
            ? amendWard(services, serverId, saved.name, (ward) => ({
                ...ward,
                ...takeover,
                watching: ward.paused ? ward.watching : undefined,
              }))
            : house().schedules.resume(serverId, saved.name, takeover);
        },
      });
      c.action('delete', {
        description: 'Deletes schedules or wards',
        examples: ['wards name:links delete', 'schedules name:2 delete'],
        done: 'Deleted',
        repeatable: true,
        apply: (saved, { cast }) =>
          isWard(saved)
            ? deleteWard(house().services, cast.serverId, saved.name)
            : house().schedules.delete(cast.serverId, saved.name),
      });
    });
  });

/** Why the caster cannot be its author. */
function objectionTo(cast: Cast, saved: Schedule | Ward): Promise<string | undefined> {
  cast.pins = pinsOf(saved);
  const castOf = (prospect: Prospect) => futureCast(cast, spellOf(saved), prospect);
  if (isWard(saved)) return whyWardCannotRun(cast, saved, castOf);
  const { subject, event } = saved;
  return whyItCannotRun(castOf({ runner: 'schedule', subject: subject?.kind, event }));
}

/** It keeps its channel, unless that is gone or hidden from its new author. */
function takeoverOf(cast: Cast, { channelId, pins }: SavedSpell): Partial<SavedSpell> {
  const { server } = cast;
  const isThere = [...server.channelIds()].includes(channelId);
  const takeover = { ...authorshipOf(cast), pins, paused: undefined };
  return isThere && server.caster.sees(channelId, false) ? { ...takeover, channelId } : takeover;
}
