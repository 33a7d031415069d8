import { WARD_EVENTS, WARDS, type Ward, type WardEvent } from '../automation/wards.js';
import { innerSpell } from '../bot/trial.js';
import type { ChapterBuilder } from '../spell/builder.js';
import { code } from '../spell/text.js';
import { checkedName } from './rituals.js';
import { checkRoom, tryUnattended } from './unattended.js';

export function defineWard(c: ChapterBuilder<unknown>): void {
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
      checkRoom(cast, WARDS, checkedName(name, 'ward'));
      if ((on === 'join' || on === 'leave') && !cast.scene.hasIntent('GuildMembers')) {
        return `Without the Server Members intent I do not hear when members ${on}.`;
      }
      return tryUnattended(cast, innerSpell(cast, spell), WARD_EVENTS[on]);
    },
    async run(_, { cast, args }) {
      const { entries } = cast.services.store;
      const { caster, channelId } = cast.scene;
      const name = checkedName(args.name, 'ward');
      const spell = innerSpell(cast, args.spell);
      const ward: Ward = {
        name,
        event: args.on,
        spell,
        authorId: caster.id,
        channelId,
        savedAt: cast.now,
      };
      const verb = entries.section(cast.serverId, WARDS).has(name) ? 'Replaced' : 'Saved';
      await entries.set(cast.serverId, WARDS, name, ward);
      const remove = code(`${cast.prefix}wards name:${name} delete`);
      return `${verb} the ward ${name}. It runs on each ${args.on}, with your rights.\n-# ${remove} removes it.`;
    },
  });
}
