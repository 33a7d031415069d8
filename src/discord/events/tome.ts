import { parseEmoji } from 'discord.js';
import { tome } from '../../spell/declare/define-tome.js';
import { fold } from '../../spell/syntax/text.js';
import type { ValueType } from '../../spell/words/values.js';
import { findMembers } from '../words/tome-helpers.js';
import { pastEdits, pastJoins, pastMessages, pastThreads } from './past.js';

/** An emoji as reactions name it: by its id, or without the mark that only chooses its look. */
export function emojiKey({
  id,
  name,
}: {
  id?: string | null | undefined;
  name: string | null;
}): string {
  return id ?? (name ?? '').replaceAll('\uFE0F', '');
}

const emoji: ValueType<string> = {
  description: 'an emoji',
  parse(text, { guild }) {
    const named = guild.emojis.cache.find(
      ({ name }) => fold(name) === fold(text.replaceAll(':', '')),
    );
    const isEmoji = /^<a?:\w+:\d+>$|\p{Extended_Pictographic}|\p{RI}|\u20E3/u.test(text);
    const found = named ?? (isEmoji ? parseEmoji(text) : null);
    return found ? emojiKey(found) : undefined;
  },
};

const OF_MESSAGE = { kind: 'messages' } as const;
const OF_MEMBER = { kind: 'members', intent: 'GuildMembers' } as const;
const COMPARED = { ...OF_MEMBER, comparesMembers: true } as const;

/** Discord's events. The files beside this one tell of them. */
export const eventsTome = () =>
  tome('events', { description: 'What sets off a ward' }, (t) => {
    t.event('message', { ...OF_MESSAGE, description: 'A message is posted', past: pastMessages });
    t.event('edit', {
      ...OF_MESSAGE,
      description: 'A message is edited',
      changes: true,
      past: pastEdits,
    });
    t.event('delete', { ...OF_MESSAGE, description: 'A message is deleted', changes: true });
    t.event('reaction', { ...OF_MESSAGE, description: 'Someone reacts', of: emoji });
    t.event('unreaction', { ...OF_MESSAGE, description: 'A reaction is taken away', of: emoji });
    t.event('join', { ...OF_MEMBER, description: 'A member joins', past: pastJoins });
    t.event('leave', { ...OF_MEMBER, description: 'A member leaves' });
    t.event('verify', { ...COMPARED, description: "A member accepts the server's rules" });
    t.event('rename', { ...COMPARED, description: "A member's name changes", changes: true });
    t.event('roles', {
      ...COMPARED,
      description: 'A member gains or loses a role',
      of: 'role',
      changes: true,
    });
    t.event('boost', { ...COMPARED, description: 'A member starts or stops boosting' });
    t.event('voice', {
      kind: 'members',
      description: 'A member joins, leaves or moves in voice',
      changes: true,
    });
    t.event('thread', {
      kind: 'threads',
      description: 'A thread or forum post is made',
      past: pastThreads,
    });

    t.type('actor', {
      description: 'In a ward, the member who did it. It is empty where Discord does not tell',
      examples: ['ward artist on:reaction of:🎨 actor grant:Artist'],
      kind: 'members',
      pointed: true,
      guards: [
        {
          refusal: '`actor` means whoever has set off a ward, so it works only in one.',
          test: ({ event }) => event !== undefined,
        },
      ],
      get: (call) => (call.event?.actorId ? findMembers(call, [call.event.actorId]) : []),
    });
  });
