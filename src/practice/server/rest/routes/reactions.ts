import { ReactionType } from 'discord-api-types/v10';
import { z } from 'zod';
import type { Reactions } from '../../model/reactions.js';
import { type Call, pageSize, type Routes, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

const UNICODE_EMOJI = /^(?:\p{Extended_Pictographic}|\p{Regional_Indicator}|[\d#*]\uFE0F?\u20E3)/u;

const usersQuery = z.object({
  after: snowflake.default('0'),
  limit: pageSize(100, 25),
  type: z.coerce.number().pipe(z.enum(ReactionType)).default(ReactionType.Normal),
});

/** Discord goes by a custom emoji's id, whatever name comes with it. */
function emojiOf(call: Call): string {
  const given = call.param('emoji');
  if (UNICODE_EMOJI.test(given)) return given;
  const id = given.split(':').at(-1);
  const custom = call.world.guilds.all.flatMap(({ emojis }) => emojis).find((one) => one.id === id);
  return custom ? `${custom.name}:${custom.id}` : refuse(10014);
}

function moderated(call: Call): Reactions {
  call.need('ManageMessages');
  call.needUnarchived();
  return call.message.reactions;
}

export const reactionRoutes: Routes = {
  'GET /channels/:channel/messages/:message/reactions/:emoji': (call) => {
    const { after, limit, type } = call.query(usersQuery);
    const users = call.message.reactions.ofType(type).get(emojiOf(call));
    if (!users) return [];
    return users.after(after, limit).map((user) => user.payload());
  },

  'PUT /channels/:channel/messages/:message/reactions/:emoji/@me': (call) => {
    const { reactions } = call.message;
    const emoji = emojiOf(call);
    call.need('ReadMessageHistory');
    call.needUnarchived();
    if (!reactions.emojis.includes(emoji)) {
      call.need('AddReactions');
      if (reactions.emojis.length >= 20) refuse(30010);
    }
    reactions.add(emoji, call.world.bot);
  },

  'DELETE /channels/:channel/messages/:message/reactions/:emoji/@me': (call) => {
    call.needUnarchived();
    call.message.reactions.remove(emojiOf(call), call.world.bot);
  },

  'DELETE /channels/:channel/messages/:message/reactions/:emoji/:user': (call) =>
    moderated(call).remove(emojiOf(call), call.user),

  'DELETE /channels/:channel/messages/:message/reactions/:emoji': (call) =>
    moderated(call).removeEmoji(emojiOf(call)),

  'DELETE /channels/:channel/messages/:message/reactions': (call) => moderated(call).clear(),
};
