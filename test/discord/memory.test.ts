import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { tome } from 'arcana-bot';
import { Client, Collection, Message } from 'discord.js';
import { expect, it, onTestFinished } from 'vitest';
import { open } from '../automation/server.js';

/** Looks past the cache's own `get`, which would unpack the message. */
const isPacked = (cache, id) =>
  cache.has(id) && !(Map.prototype.get.call(cache, id) instanceof Message);
const cacheOf = (client, { id }) => client.channels.cache.get(id).messages.cache;

function factsOf(message) {
  const { author, member, mentions, reactions, channel } = message;
  return {
    keys: Object.keys(message),
    own: message.toJSON(),
    author: author.toJSON(),
    member: member?.toJSON(),
    mentions: [mentions.toJSON(), [...mentions.members.keys()], mentions.repliedUser?.id],
    rest: [message.flags.bitfield, message.reference, message.partial, reactions.cache.size],
    channel: [channel.lastMessageId, channel.messageCount, channel.totalMessageSent],
  };
}

async function plainClient({ env }) {
  const client = new Client({
    intents: ['Guilds', 'GuildMembers', 'GuildMessages', 'MessageContent'],
    rest: { api: env.DISCORD_API_URL },
  });
  onTestFinished(() => client.destroy());
  await Promise.all([
    new Promise((ready) => client.once('clientReady', ready)),
    client.login(env.DISCORD_TOKEN),
  ]);
  return client;
}

/** So many messages that all before them are packed. */
async function flood({ guild, member, settle }) {
  const place = { in: guild.channel('flood') };
  for (let count = 0; count < 1010; count++) member.post('!', place);
  await settle();
}

it('gives back what discord.js itself would have made, and packs only what it can give back', async () => {
  const kit = await open();
  const { guild, member, mod, general, bot, settle } = kit;
  const thread = guild.thread('talk');
  const plain = await plainClient(kit);
  const write = () => {
    const first = member.post('plain **text** 😀');
    return {
      packed: [
        first,
        mod.post('a reply', { replyTo: first }),
        guild
          .member('newcomer')
          .post(`for ${mod} and ${guild.role('Fans', { mentionable: true })}`),
        guild.owner.post('@everyone look'),
        member.post('in a thread', { in: thread }),
      ],
      whole: [
        member.post('a file', { files: { 'a.txt': 'a' } }),
        member.post('a card', { embeds: [{ title: 'Title' }] }),
        member.post('a hook', { webhook: true }),
        member.post('', { poll: { question: 'Tea?', answers: ['Yes', 'No'] } }),
      ],
    };
  };
  const compare = ({ packed, whole }) => {
    for (const message of [...packed, ...whole]) {
      const { channel, id, content } = message;
      const cache = cacheOf(bot.client, channel);
      expect(isPacked(cache, id), content).toBe(packed.includes(message));
      expect(factsOf(cache.get(id))).toEqual(factsOf(cacheOf(plain, channel).get(id)));
    }
  };
  const written = write();
  await settle();
  compare(written);

  // Now they are objects, which are packed in their turn and made anew once they are collected.
  await flood(kit);
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  compare(written);

  const cache = cacheOf(bot.client, general);
  expect(cache.filter((it) => it instanceof Message).constructor).toBe(Collection);
  expect(cache.map((it) => it.content)).toEqual(cacheOf(plain, general).map((it) => it.content));
});

it('keeps the text before an edit or a deletion, a held object true, and a later name', async () => {
  const kit = await open();
  const { member, general, bot, save, settle, posts, advance } = kit;
  await save('!ward edits on:edit,delete say "was {this.before}"');
  const [edited, deleted, held] = ['one', 'two', 'three'].map((text) => member.post(text));
  await settle();
  const cache = cacheOf(bot.client, general);
  const object = cache.get(held.id);
  await flood(kit);
  expect([edited, deleted, held].filter(({ id }) => !isPacked(cache, id))).toEqual([]);

  bot.client.users.cache.get(member.id).username = 'renamed';
  expect(cache.get(deleted.id).author.username).toBe('renamed');
  edited.edit({ content: 'changed' });
  deleted.delete();
  held.edit({ content: 'changed too' });
  await settle();
  expect(posts(/^was/)).toEqual(['was one', 'was two', 'was three']);
  expect(object.content).toBe('changed too');

  await advance('61m');
  const fresh = member.post('fresh');
  await settle();
  bot.client.options.sweepers.messages.filter();
  expect([...cache.keys()]).toEqual([fresh.id]);
});

it("gives a tome's listeners every message, and the same object each time", async () => {
  const heard = new WeakSet();
  const known: boolean[] = [];
  const ears = tome('ears', (t) => {
    t.on('messageCreate', (message) => void heard.add(message));
    t.on('messageDelete', (message) => void known.push(heard.has(message)));
  });
  const kit = await open({ tomes: [ears] });
  const message = kit.member.post('hello');
  await flood(kit);
  expect(isPacked(cacheOf(kit.bot.client, kit.general), message.id)).toBe(false);
  message.delete();
  await kit.settle();
  expect(known).toEqual([true]);
});

it('lets the event loop turn between chunks of members, and keeps later events behind them', async () => {
  const { bot, guild, server, settle } = await open({ arrange: (it) => it.crowd('folk', 3500) });
  const { members } = bot.client.guilds.cache.get(guild.id);
  const last = guild.member('folk3500');
  const heard: string[] = [];
  bot.client.on('guildMembersChunk', () => {
    heard.push('chunk');
    setImmediate(() => heard.push('turn'));
  });
  server.gateway.memberRequests.blockedUntil.clear();
  bot.client.ws.once('GUILD_MEMBERS_CHUNK', () => last.model.edit({ nick: 'Renamed' }));
  await members.fetch();
  await settle();
  expect(heard.filter((it) => it === 'chunk')).toHaveLength(4);
  expect(heard.join(' ')).not.toContain('chunk chunk chunk');
  expect(members.cache.get(last.id).nickname).toBe('Renamed');
});
