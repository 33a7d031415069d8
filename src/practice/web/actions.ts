import { withMentions } from '../chat/mentions.js';
import { waitFor } from '../chat/waiting.js';
import { SCENARIOS } from '../scenarios.js';
import { FILE_SIZE_LIMIT } from '../server/model/interaction.js';
import { advise } from './advice.js';
import { submitForm, useApp, useControl, useSlashCommand } from './gestures.js';
import type { Reply, Request, RequestTo } from './protocol.js';
import type { Visitor } from './visitor.js';

type Outcome = Pick<Reply, 'note' | 'advice'>;

/** Does what the page asks, within what Discord's own client would allow. Throws the reason if not. */
export async function perform(visitor: Visitor, request: Request): Promise<Outcome> {
  const { kit } = visitor;
  if (request.do === 'advise') return { advice: await advise(visitor, request) };
  if (request.do === 'wait') return { note: await waitFor(kit, request.span) };
  if (request.do === 'play') {
    const [, scenario] =
      Object.entries(SCENARIOS).find(([name]) => name === request.scenario) ?? [];
    if (!scenario) throw new Error(`There is no scenario ${request.scenario}.`);
    return { note: await scenario.play(kit.guild) };
  }
  await act(visitor, request);
  return {};
}

function act(
  visitor: Visitor,
  request: Exclude<Request, { do: 'advise' | 'wait' | 'play' }>,
): unknown {
  switch (request.do) {
    case 'look':
      return visitor.look(request.as, request.in);
    case 'say':
      return say(visitor, request);
    case 'edit':
      return edit(visitor, request);
    case 'delete':
      return remove(visitor, request);
    case 'dismiss':
      return visitor.whispers.dismiss(visitor.message(request.message));
    case 'react':
      return toggleReaction(visitor, request);
    case 'use':
      return useControl(visitor, request);
    case 'app':
      return useApp(visitor, request);
    case 'submit':
      return submitForm(visitor, request);
    case 'close-form':
      visitor.interaction = undefined;
      return undefined;
  }
}

function say(visitor: Visitor, { text, replyTo, files }: RequestTo<'say'>): Promise<unknown> {
  const { kit, person, channel, objectionToWriting } = visitor;
  if (objectionToWriting) throw new Error(objectionToWriting);
  const content = withMentions(text.trim(), kit.guild.model);
  const [, command, rest = ''] = /^\/([\w-]+)(?:\s+(.*))?$/s.exec(content) ?? [];
  if (command) {
    if (files.length > 0) throw new Error(`/${command} takes no file. Use the prefix instead.`);
    return useSlashCommand(visitor, command, rest);
  }
  if (!content && files.length === 0) throw new Error('There is nothing to send.');
  if (files.length > 0 && !channel.allows(person.user, 'AttachFiles')) {
    throw new Error(`${person.name} may not attach files here.`);
  }
  const uploads = files.map(({ name, base64 }) => [name, Buffer.from(base64, 'base64')] as const);
  if (uploads.reduce((sum, [, data]) => sum + data.length, 0) > FILE_SIZE_LIMIT) {
    throw new Error(`The files of one message have at most ${FILE_SIZE_LIMIT / 2 ** 20} MB.`);
  }
  return person.say(content, {
    in: channel,
    replyTo: replyTo ? visitor.message(replyTo) : undefined,
    files: Object.fromEntries(uploads),
    wait: false,
  });
}

function edit(visitor: Visitor, request: RequestTo<'edit'>): Promise<unknown> {
  const { kit, person, objectionToWriting } = visitor;
  const message = visitor.message(request.message);
  if (objectionToWriting) throw new Error(objectionToWriting);
  if (message.author !== person.user) throw new Error('Only its author can edit a message.');
  return person.edit(message, withMentions(request.text, kit.guild.model), { wait: false });
}

function remove(visitor: Visitor, request: RequestTo<'delete'>): unknown {
  const { person } = visitor;
  const message = visitor.message(request.message);
  if (!visitor.mayDelete(message)) throw new Error(`${person.name} may not delete that message.`);
  return message.author === person.user
    ? message.delete()
    : person.byHand.delete(message, { wait: false });
}

function toggleReaction(visitor: Visitor, { emoji, ...request }: RequestTo<'react'>): unknown {
  const { person, channel } = visitor;
  const message = visitor.message(request.message);
  const users = message.reactions.byEmoji.get(emoji);
  if (users?.get(person.id)) return person.unreact(message, emoji, { wait: false });
  const mayReact = users ? !person.timedOut : channel.allows(person.user, 'AddReactions');
  if (!mayReact || message.ephemeral) throw new Error(`${person.name} may not react to that.`);
  return person.react(message, emoji, { wait: false });
}
