import { checkRoom, inTurn } from '../../automation/saved-spell.js';
import { WARDS, type Ward } from '../../automation/wards/ward.js';
import { objectionToEvent, prospectOf } from '../../automation/wards/ward-check.js';
import { innerSpell } from '../../bot/dry-run/inner-spell.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Services } from '../../bot/run/services.js';
import { allMembers } from '../../discord/words/tome-helpers.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { parseValue } from '../../spell/read/values/bind.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, listed, shorten } from '../../spell/syntax/text.js';
import type { AnyCall, Call } from '../../spell/words/call.js';
import type { EventDefinition } from '../../spell/words/event.js';
import { choice, type ValueType } from '../../spell/words/values.js';
import { formatDuration } from '../../time/duration.js';
import type { GetHouse } from '../house.js';
import { checkedName } from '../rituals/ritual-definition.js';
import { authorshipOf, checkFuture, SAVED_PAUSED } from './unattended.js';

const UNTIL_RESUMED = new Map([
  ['watch', ', and only tells what it would do until it is resumed'],
  ['pause', ', once it is resumed'],
  ['watch,pause', ', and starts to watch once it is resumed'],
]);

const mode: ValueType<string> = { ...choice([...UNTIL_RESUMED.keys()]), keepsCommas: true };

export const eventNames: ValueType<EventDefinition[]> = {
  description: 'an event such as message, or several: message,edit',
  keepsCommas: true,
  suggest: ({ cast }) => cast.vocabulary.events.keys(),
  parse(text, { cast }) {
    const { events } = cast.vocabulary;
    return [...new Set(text.split(',').map(normalise))].map((name) => {
      const event = events.get(name);
      if (event && !cast.isOff(event.tome)) return event;
      const known = [...events.values()].filter((it) => !cast.isOff(it.tome)).map((it) => it.name);
      throw new Refusal(`${code(shorten(name || text, 40))} is not one of ${known.join(', ')}.`);
    });
  },
};

export function defineWard(c: ChapterBuilder<unknown>, house: GetHouse): void {
  c.action('ward', {
    description: 'Casts a spell whenever something happens, such as a message, an edit or a join',
    examples: [
      'ward invites on:message,edit this not role:Staff invitations foreign delete',
      'ward welcome on:join,verify this not pending grant:Member',
      'ward artist on:reaction of:🎨 actor grant:Artist',
    ],
    synonyms: ['trigger', 'automod', 'autorole'],
    done: 'Saved a ward',
    params: {
      name: { value: 'text' },
      on: { value: eventNames, named: true },
      of: { value: 'text', named: true, optional: true },
      cooldown: { value: 'duration', named: true, optional: true },
      mode: { value: mode, named: true, optional: true },
      spell: { value: 'text', rest: true },
    },
    async check(call) {
      const { cast, args } = call;
      if (cast.unattended) return 'Only a person can save a ward.';
      checkRoom(storedWards(cast), WARDS, checkedName(args.name, 'ward'));
      for (const event of args.on) {
        const objection = objectionToEvent(cast.server, event.name, event);
        if (objection) return objection;
        await checkFuture(cast, args.spell, prospectOf(event));
      }
      await narrowing(args.of, args.on, call);
      return undefined;
    },
    async run(_, call) {
      const { cast, args } = call;
      const name = checkedName(args.name, 'ward');
      const verb = storedWards(cast).has(name) ? 'Replaced' : 'Saved';
      const events = args.on.map((event) => event.name);
      if (args.on.some((event) => event.comparesMembers)) await allMembers(call);
      await save(house().services, cast, {
        name,
        event: events.join(','),
        of: await narrowing(args.of, args.on, call),
        cooldown: args.cooldown,
        watching: args.mode?.includes('watch') || undefined,
        paused: args.mode?.includes('pause') ? SAVED_PAUSED : undefined,
        spell: innerSpell(cast, args.spell),
        fills: true,
        savedAt: cast.now,
        ...authorshipOf(cast),
      });
      const remove = code(`${cast.setup.prefix}wards name:${name} delete`);
      const pace = args.cooldown
        ? `, once in ${formatDuration(args.cooldown)} for each member`
        : '';
      return `${verb} the ward ${name}. It runs on each ${listed(events, 'and')}${pace}, with your rights${UNTIL_RESUMED.get(args.mode ?? '') ?? ''}.\n-# ${remove} removes it.`;
    },
  });
}

/** Reads `of:` as each of the events means it. */
export async function narrowing(
  typed: string | undefined,
  events: readonly EventDefinition[],
  call: Call,
): Promise<Ward['of']> {
  if (typed === undefined) return undefined;
  const keys = new Set<string>();
  for (const event of events) {
    const type = call.cast.vocabulary.valueType(event.of);
    if (!type) throw new Refusal(`The event ${code(event.name)} takes no \`of:\`.`);
    for (const text of typed.split(',')) {
      const value = await parseValue({ text, quoted: true }, type, call as AnyCall);
      keys.add(type.store?.(value) ?? String(value));
    }
  }
  return { typed, keys: [...keys] };
}

function storedWards({ setup }: Cast): ReadonlyMap<string, Ward> {
  return setup.saved(WARDS);
}

function save(services: Services, cast: Cast, ward: Ward): Promise<void> {
  const { serverId } = cast;
  return inTurn(services, serverId, () => {
    checkRoom(storedWards(cast), WARDS, ward.name);
    return services.store.entries.set(serverId, WARDS, ward.name, ward);
  });
}
