import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { open } from '../automation/server.js';

const SEARCH = 'GET /guilds/:guild/messages/search';
const HOUR = 3_600_000;

/** 40 channels of old talk, and a troll's messages in every sort of place. */
async function trolled(options = {}) {
  const theirs = [];
  const kit = await open({
    ...options,
    arrange(guild) {
      const troll = guild.member('troll');
      const write = (place, age, more = {}) =>
        theirs.push(troll.post('spam', { in: place, age, ...more }));
      const channels = Array.from({ length: 40 }, (_, at) =>
        guild.channel(`c${at}`, { nsfw: at === 1, category: at < 5 ? 'Front' : 'Back' }),
      );
      for (const [at, channel] of channels.entries()) {
        for (let hours = 10; hours > 0; hours--)
          guild.member('member').post('talk', { in: channel, age: hours * HOUR });
        if (at < 28) write(channel, (at + 2) * HOUR);
      }
      write(guild.thread('old', { in: channels[0], age: '3d' }), '2d');
      guild.thread('old', { in: channels[0], archived: true });
      write(channels[39], '5h', { app: guild.stranger('Spam App', { bot: true }) });
      // Too new for the index, and written before the bot was there to hear it.
      write(channels[38], 1000);
      const hidden = guild.channel('hidden', { visibleTo: [guild.me] });
      troll.post('unseen', { in: hidden, age: '2h' });
    },
  });
  const troll = kit.guild.member('troll');
  theirs.push(troll.post('spam, just now'));
  await kit.settle();
  const cast = async (spell) => {
    kit.clearRequests();
    const text = await kit.say(spell.replace('@x', troll));
    const reads = kit.routes().filter((route) => route.startsWith('GET'));
    return { text, reads: reads.length, searched: reads.includes(SEARCH) };
  };
  return Object.assign(kit, { theirs, troll, cast });
}

it("finds all of a member's messages in a few reads, and reads where the index cannot serve", async () => {
  const { cast, faults, theirs, advance, troll, guild } = await trolled();
  const found = await cast('!messages everywhere by:@x count');
  expect(found).toEqual({ text: '32 messages', reads: 5, searched: true });

  for (const narrowed of ['in:Front', 'everywhere within:6h', 'everywhere older:20h']) {
    const spell = `!messages ${narrowed} by:@x last:9 list`;
    const searched = await cast(spell);
    faults.spoilSearch('missing');
    const read = await cast(spell);
    faults.clear();
    expect(searched.text).toBe(read.text);
    expect(searched.reads).toBeLessThan(read.reads);
  }
  for (const spoil of [
    () => faults.spoilSearch('partial'),
    () => faults.lagSearch(9 * HOUR),
    () => faults.refuse(SEARCH, 50001),
    () => faults.refuse(SEARCH, 50001, { skip: 2 }),
  ]) {
    spoil();
    expect((await cast('!messages everywhere by:@x count')).text).toBe('32 messages');
    faults.clear();
  }
  faults.refuse(SEARCH, 50001, { skip: 3 });
  expect((await cast('!messages everywhere by:@x count')).text).toContain('This is not everything');

  await advance('2h');
  theirs.push(troll.post('more', { in: guild.channel('c7') }));
  expect((await cast('!messages everywhere by:@x delete yes')).reads).toBeLessThan(10);
  expect(theirs.filter((it) => !it.deleted)).toEqual([]);
});

it('reads for a word that may look at reactions, which the search leaves out', async () => {
  const liked = tome('liked', (t) => {
    t.filter('liked', { kind: 'messages', test: (message) => message.reactions.cache.size > 0 });
  });
  const { cast, theirs, member, guild } = await trolled({ tomes: [liked] });
  await member.react(theirs[3], '👍');
  for (const filter of ['has:reaction', 'where:reactions=1', 'liked']) {
    const answer = await cast(`!messages everywhere by:@x ${filter} count`);
    expect(answer).toMatchObject({ text: '1 message', searched: false });
  }
  expect((await cast('!messages by:@x count')).searched).toBe(false);

  // Among so many messages of bots, those of a member's own app are not all found by searching.
  const busy = guild.member('Busy', { bot: true });
  for (let count = 0; count < 230; count++) busy.post('beep', { age: 2 * HOUR + count });
  expect((await cast('!messages everywhere by:@x count')).text).toBe('32 messages');
  await guild.owner.say('!config messages scan-limit 100');
  expect((await cast('!messages everywhere by:@x count')).text).toMatch(/^31 .*app of their own/s);
});

it("does not spend a large server's requests on its archives, and then read no message", async () => {
  const { say } = await open({
    arrange(guild) {
      const write = (place) => guild.member('member').post('needle', { in: place, age: '2d' });
      for (let at = 0; at < 200; at++) write(guild.channel(`c${at}`));
      const forum = guild.channel('forum', { kind: 'forum' });
      write(guild.thread('post', { in: forum, age: '3d' }));
      guild.thread('post', { in: forum, archived: true });
    },
  });
  const answer = await say('!messages everywhere contains:needle count');
  expect(answer).toMatch(/^201 messages.*archived threads of \d+ channels/s);
});
