import { checkRoom, inTurn } from '../../automation/saved-spell.js';
import { WARD_EVENTS, WARDS, type Ward, type WardEvent } from '../../automation/wards/ward.js';
import { innerSpell } from '../../bot/dry-run/inner-spell.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Services } from '../../bot/run/services.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { code } from '../../spell/syntax/text.js';
import type { GetHouse } from '../house.js';
import { checkedName } from '../rituals/ritual-definition.js';
import { authorshipOf, checkFuture } from './unattended.js';

export function defineWard(c: ChapterBuilder<unknown>, house: GetHouse): void {
  c.action('ward', {
    description: 'Casts a spell on each message, edit, reaction, join, leave or voice move',
    examples: [
      'ward links on:message this has:invite delete then them authors warn',
      'ward welcome on:join this grant:Member',
    ],
    synonyms: ['trigger', 'automod', 'autorole'],
    done: 'Saved a ward',
    params: {
      name: { value: 'text' },
      on: { value: Object.keys(WARD_EVENTS) as WardEvent[], named: true },
      spell: { value: 'text', rest: true },
    },
    check({ cast, args: { name, on, spell } }) {
      if (cast.unattended) return 'Only a person can save a ward.';
      checkRoom(storedWards(cast), WARDS, checkedName(name, 'ward'));
      if ((on === 'join' || on === 'leave') && !cast.server.hasIntent('GuildMembers')) {
        return `Without the Server Members intent I do not hear when members ${on}.`;
      }
      const prospect = { runner: 'ward', subject: WARD_EVENTS[on] } as const;
      return checkFuture(cast, spell, prospect);
    },
    async run(_, { cast, args }) {
      const name = checkedName(args.name, 'ward');
      const spell = innerSpell(cast, args.spell);
      const verb = storedWards(cast).has(name) ? 'Replaced' : 'Saved';
      await save(house().services, cast, {
        name,
        event: args.on,
        spell,
        savedAt: cast.now,
        ...authorshipOf(cast),
      });
      const remove = code(`${cast.setup.prefix}wards name:${name} delete`);
      return `${verb} the ward ${name}. It runs on each ${args.on}, with your rights.\n-# ${remove} removes it.`;
    },
  });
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
