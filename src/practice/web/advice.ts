import { ApplicationCommandType } from 'discord-api-types/v10';
import { mentionsIn, namesIn, withMentions } from '../chat/mentions.js';
import type { Advice, RequestTo } from './protocol.js';
import type { Visitor } from './visitor.js';

const MOST_NAMES = 25;
const NAME_BEING_TYPED = /(?<![\p{L}\p{N}<\\/])[@#][^\s@#,]*$/u;

/** What could be typed next, and what is wrong so far. */
export async function advise(visitor: Visitor, request: RequestTo<'advise'>): Promise<Advice> {
  const before = request.text.slice(0, request.caret);
  if (/^\/\S*$/.test(before)) return { from: 0, choices: commandsFor(visitor, before) };
  const advice = await adviseOnSpell(visitor, request);
  const name = NAME_BEING_TYPED.exec(before);
  return name ? { ...advice, from: name.index, choices: namesFor(visitor, name[0]) } : advice;
}

function commandsFor({ kit }: Visitor, typed: string): Advice['choices'] {
  return kit.server.world.commands
    .filter(({ type }) => type === ApplicationCommandType.ChatInput)
    .map(({ name, description }) => ({ token: `/${name}`, description }))
    .filter(({ token }) => token.startsWith(typed.toLowerCase()));
}

function namesFor({ kit, channels }: Visitor, typed: string): Advice['choices'] {
  const visible = new Set(channels.map(String));
  return namesIn(kit.guild.model)
    .filter(([name]) => name.toLowerCase().startsWith(typed.toLowerCase()))
    .filter(([name, mention]) => name.startsWith('@') || visible.has(mention))
    .slice(0, MOST_NAMES)
    .map(([token]) => ({ token }));
}

async function adviseOnSpell(visitor: Visitor, request: RequestTo<'advise'>): Promise<Advice> {
  const { text, caret, replyTo } = request;
  const { kit, person, channel } = visitor;
  const { guild } = channel;
  const { advisor } = kit.bot;
  const start = startOfSpell(text, advisor.prefixIn(guild?.id));
  if (!guild || !channel.visibleToBot || start === undefined || caret < start) {
    return { from: caret, choices: [] };
  }

  const typed = text.slice(start);
  const { head, choices, mistake } = await advisor.advise(
    withMentions(typed, guild),
    withMentions(text.slice(start, caret), guild).length,
    {
      serverId: guild.id,
      channelId: channel.id,
      userId: person.id,
      subject: replyTo ? { kind: 'messages', id: `${channel.id}/${replyTo}` } : undefined,
    },
  );
  const inText = (offset: number) => start + offsetAsTyped(offset, mentionsIn(typed, guild));
  const isWorthTelling = mistake && mistake.code !== 'empty';
  return {
    from: inText(head.length),
    choices,
    mistake: isWorthTelling
      ? {
          start: inText(mistake.start),
          end: inText(mistake.end),
          text: `${mistake.message} ${mistake.suggestion}`.trim(),
        }
      : undefined,
  };
}

function startOfSpell(text: string, prefix: string): number | undefined {
  if (text.startsWith('/cast ')) return '/cast '.length;
  // The command stands for the word of the same name.
  if (text.startsWith('/grimoire ')) return '/'.length;
  return text.startsWith(prefix) ? prefix.length : undefined;
}

/** The bot reads `<@123>` where `@ada` was typed, which moves all that follows. */
function offsetAsTyped(offset: number, mentions: ReturnType<typeof mentionsIn>): number {
  let moved = offset;
  for (const { index, name, mention } of mentions) {
    if (moved <= index) break;
    moved = Math.max(index, moved - (mention.length - name.length));
  }
  return moved;
}
