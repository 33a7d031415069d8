import { Refusal, selection, tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { open } from './open.js';

const workshop = tome('workshop', (t) => {
  const initial = t.value('initial', {
    description: 'one letter',
    parse: (text) => (text.length === 1 ? text : undefined),
  });
  const daylight = t.guard('The workshop is shut.', async ({ storage }) => !storage.get('shut'));
  const loudly = t.refinement('loudly', {});

  t.chapter({ kind: 'members', permission: 'ManageNicknames' }, (members) => {
    members.filter(
      'initial',
      { value: initial, default: 'a', test: ({ user }, { value }) => user.username[0] === value },
      ({ describe, example, alias }) => {
        describe('Members by their first letter');
        example('members initial:b');
        alias('letter');
      },
    );
    members.chapter({ guards: [daylight] }, (guarded) => {
      guarded.action('dub', {
        value: 'text',
        refinements: [loudly],
        done: 'Dubbed',
        read: (member) => member.nickname,
        want: (_, { value, options }) => (options.loudly ? value.toUpperCase() : value),
        write: (member, nickname, { auditReason }) => member.setNickname(nickname, auditReason),
      });
    });
    members.action('award', {
      with: 'roles',
      harmless: true,
      skip: (member) => member.user.bot && 'a machine',
      remember: (member, { storage }) => storage.get(member.id) ?? null,
      apply: (member, { other, storage }) => storage.set(member.id, other.name),
      reverse: (member, before, { storage }) =>
        before ? storage.set(member.id, before) : storage.delete(member.id),
    });
  });

  t.chapter({ permission: 'none' }, (all) => {
    all.action('shut', { params: {}, run: (_, { storage }) => storage.set('shut', true) });
    all.action('ledger', {
      params: {},
      answer: (_, { storage }) => `Holds ${storage.entries().map(([, value]) => value)}.`,
    });
    all.action('echo', {
      params: { times: { value: 'count' }, text: { value: 'text', rest: true } },
      check: ({ args }) => args.times > 3 && 'Three times at most.',
      answer(_, { args, caster, channel, logger, note }) {
        if (args.text === 'nothing') throw new Refusal('There is no echo of that.');
        logger.info('Echoed');
        note(`For ${caster.displayName} in ${channel.name}`);
        return { text: args.text.repeat(args.times), files: [] };
      },
    });
  });

  const people = selection('members').not('bots');
  t.ritual('early', people.where('initial', 'a', 'b'));
  t.ritual('people', people);
  t.ritual('knight who', ({ cast, pick }) => {
    cast('$who', 'dub:Sir');
    pick('members', ({ where, or }) => [where('initial', 'a'), or('initial', 'c')], 'dub:Squire');
  });
});

async function openWorkshop() {
  const kit = await open({ tomes: [workshop] });
  const [ada, bob] = ['ada', 'bob', 'cy'].map((name) => kit.guild.member(name));
  return { ...kit, ada, bob };
}

it('gives a filter its value type, default, alias, logic and help', async () => {
  const { ask } = await openWorkshop();
  expect(await ask('!members initial count')).toContain('1 member');
  expect(await ask('!members letter:a,b or initial:c count')).toContain('3 members');
  expect(await ask('!members initial:a,b not initial:a')).toMatch(/^(?!.*ada).*bob/s);
  expect(await ask('!members initial:ab')).toContain('`ab` is not one letter');
  expect(await ask('!grimoire initial')).toMatch(/first letter.*members initial:b/s);
});

it('gives an action preview, rank, undo and an end', async () => {
  const { ask, mod, owner, ada, advance } = await openWorkshop();
  await ask(`!${ada} dub:Sir preview`, mod);
  expect(ada.nick).toBe(null);
  expect(await ask(`!${ada} ${owner} dub:Sir loudly`, mod)).toContain('Dubbed 1 member');
  expect([ada.nick, owner.nick]).toEqual(['SIR', null]);
  await ask('!undo', mod);
  expect(ada.nick).toBe(null);
  await ask(`!${ada} dub:Dame for:1h`, mod);
  await advance('59m');
  expect(ada.nick).toBe('Dame');
  await advance('1m');
  expect(ada.nick).toBe(null);
});

it("hands a chapter's permission and guards down to its words", async () => {
  const { ask, member, ada } = await openWorkshop();
  expect(await ask(`!${ada} dub:Sir`, member)).toContain('Manage Nicknames');
  await ask('!shut');
  expect(await ask(`!${ada} dub:Sir`)).toContain('The workshop is shut.');
  expect(ada.nick).toBe(null);
});

it('pairs targets with a second object, and reverses by what was remembered', async () => {
  const { ask, guild, ada, restart } = await openWorkshop();
  const [tin, gold] = [guild.role('Tin'), guild.role('Gold')];
  expect(await ask(`!${tin} ${ada} ${guild.me} award`)).toContain('a machine');
  await ask(`!${ada} ${gold} award`);
  await restart();
  expect(await ask('!ledger')).toBe('Holds Gold.');
  await ask('!undo');
  expect(await ask('!ledger')).toBe('Holds Tin.');
});

it("keeps storage apart by tome and server, and lets a tome extend another's kind", async () => {
  const { ask, addGuild, save } = await openWorkshop();
  await save({
    'neighbour.js': `import { tome } from 'arcana-bot';
      export default tome('neighbour', (t) => {
        t.filter('leafy', { kind: 'trees', test: ({ name }) => name !== 'yew' });
        t.type('hoard', ({ storage }) => storage.entries());
      });`,
  });
  await ask('!shut');
  expect(await ask('!ledger')).toBe('Holds true.');
  expect(await ask('!ledger', addGuild('Other').owner)).toBe('Holds .');
  expect(await ask('!hoard count')).toMatch(/^\W*0/);
  expect(await ask('!arboria leafy count')).toContain('4 trees');
});

it('hands an action its parameters and context, and passes on its refusals', async () => {
  const { ask, logs } = await openWorkshop();
  expect(await ask('!echo 2 ho hum')).toMatch(/ho humho hum.*For owner in general/s);
  expect(await ask('!echo 4 ho')).toContain('Three times at most.');
  expect(await ask('!echo 1 nothing')).toContain('There is no echo of that.');
  expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
  expect(logs.find(({ msg }) => msg === 'Echoed')).toMatchObject({ tome: 'workshop' });
});

it('casts the rituals that a tome composes in code', async () => {
  const { ask, ada, bob } = await openWorkshop();
  expect(await ask('!early count')).toContain('2 members');
  expect(await ask('!people count')).toContain('6 members');
  expect(await ask(`!knight ${bob}`)).toContain('Dubbed 2 members');
  expect([bob.nick, ada.nick]).toEqual(['Sir', 'Squire']);
});

it('runs set-up, listeners and timers, and no listener where the tome is disabled', async () => {
  const seen = [];
  const settings = { greeting: { value: 'text', default: 'hello' } };
  const porter = tome('porter', { settings }, (t) => {
    t.setup(async () => {
      seen.push('up');
      return () => seen.push('down');
    });
    t.on('guildMemberAdd', async (context, { guild, displayName }) => {
      seen.push(`${(await context.settings(guild.id)).greeting} ${displayName}`);
    });
    t.every('10m', () => seen.push('tick'));
  });
  const { ask, guild, advance, stop } = await open({ tomes: [porter] });
  await guild.stranger('ada').join();
  await ask('!config porter greeting welcome');
  await guild.stranger('bob').join();
  await advance('25m');
  await ask('!tome disable porter');
  await guild.stranger('cy').join();
  await stop();
  expect(seen).toEqual(['up', 'hello ada', 'welcome bob', 'tick', 'tick', 'down']);
});

it('changes nothing when `want` forgets to return, and logs why', async () => {
  const forgetful = tome('forgetful', (t) => {
    t.action('forget', {
      kind: 'members',
      permission: 'ManageNicknames',
      read: (member) => member.nickname,
      want() {},
      write: (member, nickname) => member.setNickname(nickname),
    });
  });
  const { ask, guild, logs } = await open({ tomes: [forgetful] });
  const ada = guild.member('ada', { nick: 'Countess' });
  expect(await ask(`!${ada} forget`)).toContain('Something went wrong');
  expect(logs.at(-1).err.message).toContain('The `want` of forget, in forgetful, returned nothing');
  expect(ada.nick).toBe('Countess');
});
