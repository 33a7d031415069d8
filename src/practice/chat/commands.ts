import { ChannelType } from 'discord-api-types/v10';
import { SECOND } from '../../time/duration.js';
import { SCENARIOS } from '../scenarios.js';
import type { Message } from '../server/model/message.js';
import type { Chat } from './chat.js';
import { attach, save } from './files.js';
import { stamp } from './markdown.js';
import { withMentions } from './mentions.js';
import { waitFor } from './waiting.js';

const HISTORY_LENGTH = 15;

interface Command {
  /** What follows the name. In brackets when it may be left out. */
  takes: string;
  does: string;
  run(chat: Chat, rest: string): unknown;
}

/** What stands in for the mouse. `/quit` is the reader's own. */
export const COMMANDS: Record<string, Command> = {
  as: {
    takes: '@member',
    does: 'Be somebody else',
    run(chat, name) {
      chat.person = pick(chat.kit.guild.members, name, '/who lists the members');
      chat.screen.note(
        `You are ${chat.person.name} (${chat.person.roles.join(', ') || 'no role'}).`,
      );
    },
  },
  in: {
    takes: '#channel',
    does: 'Go to another channel',
    run(chat, name) {
      const channels = visibleChannels(chat);
      const names = channels.map((channel) => `#${channel.name}`).join(' ');
      chat.channel = pick(channels, name, `${chat.person.name} can see ${names}`);
      chat.screen.note(`You are in #${chat.channel.name}.`);
    },
  },
  who: {
    takes: '',
    does: 'List the members and channels',
    run(chat) {
      const { members } = chat.kit.guild;
      const titled = members.map(({ name, model }) =>
        model.roles.length > 0 ? `@${name} (${model.topRole.name})` : `@${name}`,
      );
      chat.screen.print(titled.join(', '));
      chat.screen.print(
        visibleChannels(chat)
          .map(({ name }) => `#${name}`)
          .join(', '),
      );
    },
  },
  history: {
    takes: '',
    does: "Show this channel's last messages, numbered",
    run(chat) {
      const { channel, person, screen, feed, kit } = chat;
      if (!channel.allows(person.user, 'ReadMessageHistory')) {
        throw new Error(`${person.name} may not read #${channel.name}.`);
      }
      chat.listed = channel.messages.filter(({ system }) => !system).slice(-HISTORY_LENGTH);
      if (chat.listed.length === 0) screen.note('Nothing has been written here.');
      for (const [index, message] of chat.listed.entries()) {
        const when = screen.paint(
          'dim',
          `${stamp(message.createdAt / SECOND, 'R', kit.clock.now())}`,
        );
        const author = screen.paint('green', message.author.name);
        screen.print(`${index + 1}. ${author} ${when}\n${feed.bodyOf(message)}`);
      }
    },
  },
  reply: {
    takes: 'NUMBER TEXT',
    does: 'Reply to a message of /history: `this` in a spell',
    run(chat, rest) {
      const [message, text] = aboutMessage(chat, rest);
      return chat.say(text, { replyTo: message });
    },
  },
  edit: {
    takes: 'NUMBER TEXT',
    does: 'Change a message of yours in /history',
    run(chat, rest) {
      const [message, text] = aboutMessage(chat, rest);
      if (message.author !== chat.person.user) throw new Error('Only its author can edit that.');
      chat.needRightToWrite(message.channel);
      return chat.person.edit(message, withMentions(text, chat.kit.guild.model));
    },
  },
  delete: {
    takes: 'NUMBER',
    does: 'Delete a message of /history by hand',
    run(chat, number) {
      const { person } = chat;
      const message = listedMessage(chat, number);
      const isOwn = message.author === person.user;
      if (!isOwn && !message.channel.allows(person.user, 'ManageMessages'))
        throw new Error(`${person.name} may not delete that message.`);
      if (!isOwn) return person.byHand.delete(message);
      // What authors delete themselves is not in the audit log.
      message.delete();
      return chat.kit.settle();
    },
  },
  react: {
    takes: 'NUMBER EMOJI',
    does: 'React to a message of /history',
    run(chat, rest) {
      const [message, emoji] = aboutMessage(chat, rest);
      return chat.person.react(message, emoji);
    },
  },
  press: {
    takes: 'LABEL',
    does: 'Press a button or pick from a menu; a number does too',
    run: (chat, which) => chat.press(which),
  },
  pick: {
    takes: 'NUMBER NAMES',
    does: 'Pick @roles, #channels or @members from a menu of them',
    async run(chat, rest) {
      const menu = chat.feed.pickers[Number.parseInt(rest, 10) - 1];
      if (!menu) throw new Error('Give the number of a menu, and then the names.');
      const mentions = withMentions(rest, chat.kit.guild.model).matchAll(/<[@#&]+(\d+)>/g);
      const ids = [...mentions].map(([, id = '']) => id);
      chat.follow(await chat.person.look(menu.message).pick(menu.label, ids));
    },
  },
  use: {
    takes: 'TARGET NAME',
    does: 'Right-click an @member or a number of /history, and use a command',
    async run(chat, rest) {
      const [, who = '', command = ''] = /^(@\S+)\s+(.+)$/.exec(rest) ?? [];
      const [target, name] = who
        ? [pick(chat.kit.guild.members, who, '/who lists the members'), command]
        : aboutMessage(chat, rest);
      chat.follow(await chat.person.rightClick(target, name, { in: chat.channel }));
    },
  },
  attach: { takes: 'FILE TEXT', does: 'Say something with a file of yours attached', run: attach },
  file: {
    takes: '[NAME]',
    does: "Show the whole of the bot's last file, or of a named one",
    run: ({ feed, screen }, name) => screen.print(feed.fileText(feed.file(name))),
  },
  save: { takes: '[NAME]', does: 'Save that file in this folder', run: save },
  join: {
    takes: 'NAME',
    does: 'Let a new account join',
    run({ kit, screen }, name) {
      const newcomer = kit.guild.stranger(name.replace(/^@/, ''), { created: 0 });
      if (newcomer.present) throw new Error(`${newcomer.name} is here already.`);
      if (newcomer.banned) throw new Error(`${newcomer.name} is banned.`);
      screen.note(`${newcomer.name} joins.`);
      return newcomer.join();
    },
  },
  wait: {
    takes: 'DURATION',
    does: 'Move the clock forward, such as by 10m or 2d',
    run: async ({ kit, screen }, span) => screen.note(await waitFor(kit, span)),
  },
  ...Object.fromEntries(
    Object.entries(SCENARIOS).map(([name, { does, play }]): [string, Command] => [
      name,
      { takes: '', does, run: async ({ kit, screen }) => screen.note(await play(kit.guild)) },
    ]),
  ),
  web: {
    takes: '',
    does: 'See this server in the browser',
    async run(chat) {
      chat.web ??= import('../web/server.js').then(({ serveWeb }) => serveWeb(chat.session));
      const { url } = await chat.web;
      chat.screen.print(`Open ${url} to see this server. It is there until you leave.`);
    },
  },
  help: {
    takes: '',
    does: 'Show this list',
    run({ screen, kit }) {
      const rows = [
        ...Object.entries(COMMANDS).map(([name, { takes, does }]) => [`/${name} ${takes}`, does]),
        ...kit.server.world.commands.map(({ name, description }) => [`/${name} …`, description]),
        ['/quit', 'Leave; nothing is kept'],
      ];
      for (const [form = '', does] of rows) {
        screen.print(`  ${screen.paint('cyan', form.padEnd(20))} ${does}`);
      }
      screen.note(
        'Anything else is said in the channel. Tab completes words, @names and #channels.',
      );
    },
  },
};

/** Does what one typed line asks. */
export async function obey(chat: Chat, line: string): Promise<unknown> {
  if (chat.filling && !line.startsWith('/')) return chat.fill(line);
  chat.filling = undefined;
  if (/^\d+$/.test(line) && chat.feed.controls.length > 0) return chat.press(line);
  const [, typed, rest = ''] = /^\/(\S*)\s*(.*)$/s.exec(line) ?? [];
  if (typed === undefined) return chat.say(line);
  const name = typed.toLowerCase();
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) return useSlashCommand(chat, name, rest);
  if (!rest && /^[^[]/.test(command.takes)) throw new Error(`Type /${name} ${command.takes}.`);
  return command.run(chat, rest);
}

/** The rest of the line goes to the command's first option. */
function useSlashCommand(chat: Chat, name: string, rest: string): Promise<unknown> {
  const { server, guild } = chat.kit;
  const command = server.world.commands.find((one) => one.name === name);
  if (!command) throw new Error(`There is no /${name}. /help lists the commands.`);
  chat.needRightToWrite(chat.channel);
  const option = command.options?.[0];
  const given = option && rest ? { [option.name]: withMentions(rest, guild.model) } : {};
  return chat.person.slash(name, given, { in: chat.channel });
}

function visibleChannels({ kit, person }: Chat) {
  return kit.guild.model.channelsAndThreads.filter(
    (channel) =>
      channel.type !== ChannelType.GuildCategory && channel.allows(person.user, 'ViewChannel'),
  );
}

function pick<T extends { name: string }>(all: T[], typed: string, hint: string): T {
  const name = typed.replace(/^[@#]/, '').toLowerCase();
  const found = all.find((one) => one.name.toLowerCase() === name);
  if (!found) throw new Error(`There is no ${typed} here: ${hint}.`);
  return found;
}

function aboutMessage(chat: Chat, rest: string): [Message, string] {
  const [, number, text] = /^(\d+)\s+(.+)$/s.exec(rest) ?? [];
  if (!number || !text || !chat.listed[Number(number) - 1])
    throw new Error('Give a number from /history, and then your text.');
  return [listedMessage(chat, number), text];
}

function listedMessage(chat: Chat, number: string): Message {
  const message = chat.listed[Number(number) - 1];
  if (!message) throw new Error('Give a number from /history.');
  if (message.deleted) throw new Error('That message has been deleted.');
  return message;
}
