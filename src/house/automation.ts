import type { Automaton } from '../automation/automaton.js';
import { SCHEDULES, type Schedule } from '../automation/schedules.js';
import { amendWard, deleteWard, WARD_EVENTS, WARDS, type Ward } from '../automation/ward.js';
import type { Cast } from '../bot/cast.js';
import { code, shorten, timestamp } from '../spell/text.js';
import { tome } from '../spell/tome.js';
import { type GetHouse, MANAGERS } from './house.js';
import { defineScheduling } from './scheduling.js';
import { authorshipOf, trialOf } from './unattended.js';
import { defineWard } from './ward.js';

const isWard = (automaton: Automaton): automaton is Ward => 'event' in automaton;

export const automationTome = (house: GetHouse) =>
  tome('automation', { description: 'Spells that cast themselves' }, (t) => {
    const fields = {
      spell: (it: Automaton) => it.spell,
      author: (it: Automaton) => it.authorId,
      paused: (it: Automaton) => it.paused,
      'last-run': (it: Automaton) => it.last && new Date(it.last.at),
      outcome: (it: Automaton) => it.last?.outcome,
    };
    const schedules = t.kind<Schedule>('schedules', {
      id: (schedule) => schedule.name,
      line: (schedule) => lineOf(schedule, timingOf(schedule)),
      fields: { ...fields, when: (it) => it.when, next: (it) => new Date(it.nextAt) },
    });
    const wards = t.kind<Ward>('wards', {
      id: (ward) => ward.name,
      line: (ward) => lineOf(ward, `on ${ward.event}`),
      fields: { ...fields, event: (ward) => ward.event },
    });

    t.chapter(MANAGERS, (c) => {
      defineScheduling(c, house);
      defineWard(c);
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

    t.chapter({ ...MANAGERS, kind: [schedules, wards] }, (c) => {
      c.filter('paused', {
        description: 'Schedules or wards that are paused',
        examples: ['wards paused resume'],
        test: (automaton) => automaton.paused,
      });
      c.filter('by', {
        description: 'Schedules or wards that run as this member',
        examples: ['schedules by:me'],
        value: 'member',
        test: (automaton, { value }) => automaton.authorId === value.id,
      });
      c.action('pause', {
        description: 'Stops schedules or wards until they are resumed',
        examples: ['wards name:links pause'],
        done: 'Paused',
        repeatable: true,
        skip: (automaton) => automaton.paused && 'already paused',
        apply(automaton, { cast: { services, serverId, scene } }) {
          const paused = `<@${scene.caster.id}> paused it.`;
          return isWard(automaton)
            ? amendWard(services, serverId, automaton.name, (ward) => ({ ...ward, paused }))
            : house().schedules.pause(serverId, automaton.name, paused);
        },
      });
      c.action('resume', {
        description: 'Starts paused schedules or wards again, with you as their author',
        examples: ['wards name:links resume'],
        synonyms: ['unpause'],
        done: 'Resumed',
        repeatable: true,
        skip: (automaton, { cast }) =>
          automaton.paused ? objectionTo(cast, automaton) : 'not paused',
        apply(automaton, { cast }) {
          const { services, serverId } = cast;
          const takeover = takeoverOf(cast, automaton);
          return isWard(automaton)
            ? amendWard(services, serverId, automaton.name, (ward) => ({ ...ward, ...takeover }))
            : house().schedules.resume(serverId, automaton.name, takeover);
        },
      });
      c.action('delete', {
        description: 'Deletes schedules or wards',
        examples: ['wards name:links delete', 'schedules name:2 delete'],
        done: 'Deleted',
        repeatable: true,
        apply: (automaton, { cast }) =>
          isWard(automaton)
            ? deleteWard(cast.services, cast.serverId, automaton.name)
            : house().schedules.delete(cast.serverId, automaton.name),
      });
    });
  });

/** A spell is as hidden as its channel. One whose channel is gone can still be managed. */
function visibleIn<T extends Automaton>(cast: Cast, section: string): T[] {
  const { caster } = cast.scene;
  const existing = new Set(cast.scene.channelIds());
  return storedIn<T>(cast, section).filter(
    ({ authorId, channelId }) =>
      authorId === caster.id || caster.sees(channelId, true) || !existing.has(channelId),
  );
}

function storedIn<T extends Automaton>({ services, serverId }: Cast, section: string): T[] {
  const all = [...services.store.entries.section<T>(serverId, section).values()];
  return all.sort(
    (a, b) => a.savedAt - b.savedAt || a.name.localeCompare(b.name, 'en', { numeric: true }),
  );
}

/** Why the caster cannot be its author. */
function objectionTo(cast: Cast, automaton: Schedule | Ward): Promise<string | undefined> {
  const prospect = isWard(automaton)
    ? ({ runner: 'ward', subject: WARD_EVENTS[automaton.event] } as const)
    : ({ runner: 'schedule', subject: automaton.subject?.kind } as const);
  return trialOf(cast, automaton.spell, prospect).objection();
}

/** It keeps its channel, unless that is gone or hidden from its new author. */
function takeoverOf(cast: Cast, { channelId }: Automaton): Partial<Automaton> {
  const { scene } = cast;
  const isThere = [...scene.channelIds()].includes(channelId);
  const takeover = { ...authorshipOf(cast), paused: undefined };
  return isThere && scene.caster.sees(channelId, false) ? { ...takeover, channelId } : takeover;
}

function timingOf({ when, paused, nextAt, runsLeft }: Schedule): string {
  const next = paused ? '' : `, next ${timestamp(nextAt)}`;
  return code(when) + next + (runsLeft ? `, ${runsLeft} to go` : '');
}

function lineOf({ name, spell, authorId, paused, last }: Automaton, when: string): string {
  const parts = [`**${name}** ${when}: ${code(shorten(spell, 200))}`, `by <@${authorId}>`];
  if (paused) parts.push(`**paused**: ${shorten(paused.replaceAll('\n', ' '), 200)}`);
  else if (last) parts.push(`last run ${timestamp(last.at)}: ${last.outcome}`);
  else parts.push('not run yet');
  return parts.join(' · ');
}
