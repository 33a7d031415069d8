import type { Message } from 'discord.js';
import { type Firing, Replay, type Replayed } from '../../automation/backtest/replay.js';
import { ReplayedServer } from '../../automation/backtest/replayed-server.js';
import { pinsOf } from '../../automation/saved-spell.js';
import {
  eventsOf,
  type Occurrence,
  occurrenceOf,
  WARDS,
  type Ward,
} from '../../automation/wards/ward.js';
import { objectionToEvent, prospectOf } from '../../automation/wards/ward-check.js';
import { innerSpell, wordingMistakes } from '../../bot/dry-run/inner-spell.js';
import type { ServerLinks } from '../../bot/model/server-view.js';
import { readKeepingNames } from '../../bot/read/saved-names.js';
import type { Cast } from '../../bot/run/cast.js';
import { messagesSince } from '../../discord/events/past.js';
import { parseAs } from '../../discord/words/tome-helpers.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { typeOf, usesIn } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import { code, counted, fold, shorten, timestamp } from '../../spell/syntax/text.js';
import type { Call } from '../../spell/words/call.js';
import type { EventDefinition } from '../../spell/words/event.js';
import type { Kind } from '../../spell/words/kind.js';
import { DAY, formatDuration, parseDuration } from '../../time/duration.js';
import { sortBy } from '../../time/pacing.js';
import type { GetHouse } from '../house.js';
import { authorshipOf, checkFuture, futureCast, visibleIn } from './unattended.js';
import { eventNames, narrowing } from './ward.js';

const USUAL_SPAN = 7 * DAY;
const EVENTS = { name: 'events', singular: 'event' };
const TIMES = { name: 'times', singular: 'time' };
const MOST_MEMBERS = 10;
const MOST_LINKS = 3;

export function defineBacktest(c: ChapterBuilder<unknown>, house: GetHouse): void {
  c.action('backtest', {
    description: 'Replays history through a ward, spelt out or by its name, and changes nothing',
    examples: ['backtest within:7d on:message this has:invite delete'],
    synonyms: ['replay', 'simulate'],
    params: {
      within: { value: 'duration', named: true, optional: true },
      on: { value: eventNames, named: true, optional: true },
      of: { value: 'text', named: true, optional: true },
      cooldown: { value: 'duration', named: true, optional: true },
      spell: { value: 'text', rest: true },
    },
    async answer(_, call) {
      const { cast, args, now } = call;
      if (cast.unattended) throw new Refusal('Only a person can cast `backtest`.');
      const ward = args.on ? await speltOut(call, args) : named(cast, args.spell);
      const typedLast = /\swithin:(\S+)$/i.exec(args.spell)?.[1];
      const span =
        args.within ??
        (!args.on && typedLast ? await parseAs('duration', typedLast, call) : USUAL_SPAN);
      const { services, links } = house();

      const messages = await messagesFor(call, ward, now - span);
      const occurrences = await occurrencesFor(call, ward, now - span, links);
      const past = new ReplayedServer(messages, services.locks);
      const replayed = await new Replay(cast, ward, past, { services, links }).run(occurrences);
      cast.note('-# Roles, names, counters and cases are as they are now. Nothing was changed.');
      const heading = `**Backtest** of ${counted(occurrences.length, EVENTS)} in the last ${formatDuration(span)}`;
      const isSecret =
        cast.isPublic() &&
        occurrences.some(({ subject }) => cast.vocabulary.kind(subject.kind)?.confidential);
      if (isSecret) cast.note('Everyone reads this channel, so I do not say on whom.');
      return {
        text: [heading, ...linesOf(replayed, isSecret ? 0 : MOST_MEMBERS)].join('\n'),
        private: true,
      };
    },
  });
}

function named(cast: Cast, text: string): Ward {
  const name = fold(text.replace(/\s+within:\S+$/i, ''));
  const ward = visibleIn<Ward>(cast, WARDS).find((it) => it.name === name);
  if (ward) return ward;
  throw new Refusal(
    `There is no ward ${code(shorten(name, 40))}. Name one, or spell it out: \`on:EVENT SPELL\`.`,
  );
}

async function speltOut(
  call: Call,
  {
    on = [],
    of,
    cooldown,
    spell,
  }: {
    on?: EventDefinition[] | undefined;
    of?: string | undefined;
    cooldown?: number | undefined;
    spell: string;
  },
): Promise<Ward> {
  const { cast } = call;
  for (const event of on) await checkFuture(cast, spell, prospectOf(event));
  return {
    name: 'backtest',
    event: on.map(({ name }) => name).join(','),
    of: await narrowing(of, on, call),
    cooldown,
    spell: innerSpell(cast, spell),
    fills: true,
    savedAt: cast.now,
    ...authorshipOf(cast),
  };
}

/** The messages that the ward's windows can reach. Those of its first events begin before them. */
async function messagesFor(call: Call, ward: Ward, since: number): Promise<Message[]> {
  const { cast } = call;
  const event = cast.vocabulary.events.get(eventsOf(ward)[0] ?? '');
  if (!event) return [];
  const future = futureCast(cast, spellOf(ward), prospectOf(event));
  future.pins = pinsOf(ward);
  const { spell } = await wordingMistakes(
    future,
    readKeepingNames(future, { subject: event.kind }),
  );
  const histories = spell
    .flatMap(({ objects }) => objects)
    .filter((it) => typeOf(it)?.definition.word === 'messages');
  if (histories.length === 0) return [];
  const windows = histories.map((object) => {
    const within = usesIn(object).find(({ definition }) => definition.word === 'within');
    if (!within)
      cast.note('Without `within:`, `messages` reaches back only to the start of the backtest.');
    return parseDuration(within?.parts?.[0]?.text ?? '') ?? 0;
  });
  return messagesSince(call, since - Math.max(...windows));
}

async function occurrencesFor(
  { cast }: Call,
  ward: Ward,
  since: number,
  links: ServerLinks,
): Promise<Occurrence[]> {
  const occurrences: Occurrence[] = [];
  for (const name of eventsOf(ward)) {
    const event = cast.vocabulary.events.get(name);
    const objection = objectionToEvent(cast.server, name, event);
    if (objection || !event) throw new Refusal(objection);
    if (!event.past) cast.note(`I cannot replay ${code(name)}: nothing keeps a history of it.`);
    const kind = cast.vocabulary.kind(event.kind) as Kind;
    await cast.loadSettings(event.tome);
    for (const happening of (await event.past?.(cast.contextOf(event.tome), since)) ?? []) {
      const place = kind.channel?.(happening.subject);
      const isSeen = !place || cast.server.caster.sees(place, Boolean(kind.written));
      if (happening.at >= since && isSeen)
        occurrences.push(occurrenceOf(name, kind, happening, happening.at, links));
    }
  }
  return sortBy(occurrences, ({ at }) => at);
}

function linesOf({ firings, hindrances }: Replayed, mostMembers: number): string[] {
  const hindered = [...hindrances]
    .slice(0, MOST_LINKS)
    .map(
      ([reason, count]) =>
        `Set off ${counted(count, TIMES)} with nothing done: ${shorten(reason, 200)}`,
    );
  if (firings.length === 0) return ['It would never have fired.', ...hindered];

  const totals = new Map<string, { kind: Kind; count: number }>();
  const byMember = new Map<string, Firing[]>();
  for (const firing of firings) {
    for (const { word, kind, count } of firing.actions)
      totals.set(word, { kind, count: count + (totals.get(word)?.count ?? 0) });
    const theirs = byMember.get(firing.memberId) ?? [];
    theirs.push(firing);
    byMember.set(firing.memberId, theirs);
  }
  const actions = [...totals].map(
    ([word, { kind, count }]) => `**${word}** ${counted(count, kind)}`,
  );
  const members = [...byMember].sort(([, a], [, b]) => b.length - a.length);
  const others = mostMembers && members.length - mostMembers;
  return [
    `It would have fired ${counted(firings.length, TIMES)}: ${actions.join(', ')}.`,
    ...members.slice(0, mostMembers).map(([id, theirs]) => {
      const last = theirs.slice(-MOST_LINKS).map(({ link, at }) => link ?? timestamp(at));
      return `- ${id ? `<@${id}>` : 'Unknown'} · ${counted(theirs.length, TIMES)} · ${last.join(' ')}`;
    }),
    ...(others > 0 ? [`… and ${others} more.`] : []),
    ...hindered,
  ];
}
