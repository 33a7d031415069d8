import type { Automaton } from '../automation/backstage.js';
import { SCHEDULES, type Schedule } from '../automation/schedules.js';
import { WARD_EVENTS, WARDS, type Ward } from '../automation/wards.js';
import type { Cast } from '../bot/cast.js';
import { Refusal } from '../spell/errors.js';
import { code, shorten, timestamp } from '../spell/text.js';
import { tome } from '../spell/tome.js';
import { type GetHouse, MANAGERS } from './house.js';
import { defineScheduling } from './scheduling.js';
import { storedIn, tryUnattended } from './unattended.js';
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
      line: (it) =>
        lineOf(it, `${code(it.when)}${it.paused ? '' : `, next ${timestamp(it.nextAt)}`}`),
      fields: { ...fields, when: (it) => it.when, next: (it) => new Date(it.nextAt) },
    });
    const wards = t.kind<Ward>('wards', {
      id: (ward) => ward.name,
      line: (ward) => lineOf(ward, `on ${ward.event}`),
      fields: { ...fields, event: (ward) => ward.event },
    });

    const save = (cast: Cast, automaton: Schedule | Ward) =>
      isWard(automaton)
        ? cast.services.store.entries.set(cast.serverId, WARDS, automaton.name, automaton)
        : house().schedules.save(cast.serverId, automaton);

    t.chapter(MANAGERS, (c) => {
      defineScheduling(c, house);
      defineWard(c);
      c.type('schedules', {
        description: "This server's schedules, with their next and last runs",
        examples: ['schedules'],
        synonyms: ['reminders'],
        kind: schedules,
        get: ({ cast }) => storedIn<Schedule>(cast, SCHEDULES),
      });
      c.type('wards', {
        description: "This server's wards, with their last runs",
        examples: ['wards'],
        synonyms: ['triggers'],
        kind: wards,
        get: ({ cast }) => storedIn<Ward>(cast, WARDS),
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
        apply: (automaton, { cast }) =>
          save(cast, { ...automaton, paused: `<@${cast.scene.caster.id}> paused it.` }),
      });
      c.action('resume', {
        description: 'Starts paused schedules or wards again, with you as their author',
        examples: ['wards name:links resume'],
        synonyms: ['unpause'],
        done: 'Resumed',
        repeatable: true,
        async skip(automaton, { cast }) {
          if (!automaton.paused) return 'not paused';
          const subject = isWard(automaton)
            ? WARD_EVENTS[automaton.event]
            : automaton.subject?.kind;
          return tryUnattended(cast, automaton.spell, subject).catch((error: unknown) => {
            // Of a mistake's quote, cause and way on, the cause is enough here.
            if (error instanceof Refusal) return error.message.split('\n')[1] ?? error.message;
            throw error;
          });
        },
        async apply(automaton, { cast }) {
          const { caster, channelId } = cast.scene;
          const isLost =
            !caster.sees(automaton.channelId, false) ||
            ![...cast.scene.channelIds()].includes(automaton.channelId);
          const own = { paused: undefined, authorId: caster.id, ...(isLost && { channelId }) };
          if (isWard(automaton)) return save(cast, { ...automaton, ...own });
          return save(cast, {
            ...automaton,
            ...own,
            nextAt: await house().schedules.resumedAt(cast.serverId, automaton),
          });
        },
      });
      c.action('delete', {
        description: 'Deletes schedules or wards',
        examples: ['wards name:links delete', 'schedules name:2 delete'],
        done: 'Deleted',
        repeatable: true,
        apply: (automaton, { cast }) =>
          isWard(automaton)
            ? cast.services.store.entries.delete(cast.serverId, WARDS, automaton.name)
            : house().schedules.delete(cast.serverId, automaton.name),
      });
    });
  });

function lineOf({ name, spell, authorId, paused, last }: Automaton, when: string): string {
  const run = last ? `last run ${timestamp(last.at)}: ${last.outcome}` : 'not run yet';
  return `**${name}** ${when}: ${code(shorten(spell, 200))} · by <@${authorId}> · ${paused ? `**paused**: ${paused}` : run}`;
}
