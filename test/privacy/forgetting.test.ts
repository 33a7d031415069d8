import { expect, it } from 'vitest';
import { TABLES } from '../../src/store/schema.js';
import { arcana } from '../cli/built.js';
import { cast, open } from '../safety/open.js';
import { tablesAt } from '../store/places.js';

/** A server that has stored much about `suspect`, and a way to look for any text in the store. */
async function village() {
  const kit = await open({ now: '2026-03-04T12:00Z' });
  const { guild, owner, member, env, advance } = kit;
  const suspect = guild.member('suspect', { roles: ['Moderator'] });
  guild.role('Muted');
  const lobby = guild.channel('lobby');
  guild.overwrite(guild.general, suspect, { allow: ['SendMessages'] });
  suspect.post('my secret address');
  await cast(suspect, `!warn ${member} rude`);
  for (const spell of [
    `${suspect} revoke:Moderator`,
    `warn ${suspect} shameful`,
    `note ${suspect} shameful`,
    `${suspect} timeout for:1m reason:shameful`,
    `${suspect} award:strikes`,
    `${suspect} ${member} rename:Twin`,
    `messages by:${suspect} delete`,
    `${suspect} grant:Muted for:2d`,
    `${suspect} silence:here`,
  ]) {
    expect(await cast(owner, `!${spell}`)).toMatch(/undo|transcript/);
  }
  for (const spell of [
    'ritual remind text = later 1d here say:$text',
    'offer remind cooldown:1d',
    'ritual faq = here say:"Read the pins"',
    'offer faq',
  ]) {
    await cast(owner, `!${spell}`);
  }
  await advance('2m');
  await suspect.say('!faq', { in: lobby });
  await suspect.say('!remind my secret plan', { in: lobby });
  await advance('2m');
  const db = await tablesAt({ dataDir: env.ARCANA_DATA_DIR, databaseUrl: env.DATABASE_URL });
  async function rowsWith(text) {
    const found = [];
    for (const table of TABLES) {
      const rows = await db.selectFrom(table).selectAll().execute();
      for (const row of rows.filter((it) => JSON.stringify(it).includes(text))) {
        found.push([table, row.did ?? row.section].filter(Boolean).join(' '));
      }
    }
    return [...new Set(found)].sort();
  }
  return Object.assign(kit, { suspect, rowsWith });
}

it('`forget` erases a user, but for restrictions that stand and what they did to others', async () => {
  const { owner, mod, member, holder, suspect, staff, rowsWith, advance } = await village();
  expect(await cast(holder('helper', ['ModerateMembers']), `!forget ${suspect}`)).toContain(
    'Manage Server',
  );
  expect(await cast(holder('manager', ['ManageGuild']), `!forget ${mod}`)).toContain('ranked');
  expect(await rowsWith('shameful')).not.toEqual([]);
  expect(await rowsWith('secret plan')).toContain('entries schedules');

  expect(await cast(owner, `!forget ${suspect} yes`)).toMatch(
    /^\*\*Confirm this.*cannot be undone.*Forgot 1 member.*still stands: (grant, silence|silence, grant)/s,
  );
  expect([await rowsWith('shameful'), await rowsWith('my secret')]).toEqual([[], []]);
  expect(await rowsWith(suspect.id)).toEqual([
    'casts',
    // This and `say` are what they did through the offers.
    'changes',
    'changes forget',
    'changes grant',
    'changes say',
    'changes silence',
    'changes warn',
    'entries tome:locks',
  ]);
  const ask = (spell) => cast(owner, spell, { in: staff });
  expect(await ask(`!cases on:${suspect}`)).toMatch(/^\*\*1 case\*\*\n.*silence/);
  expect(await ask(`!cases on:${member}`)).toContain(`by ${suspect}`);
  expect(await ask(`!${suspect} where:strikes>0 or where:messages>0`)).toMatch(/^No members/);
  expect(await ask(`!${suspect} inactive:1m`)).toMatch(/^No members/);
  expect(await ask('!casts')).not.toContain('shameful');

  await advance('2d');
  expect(suspect.roles).toEqual([]);
  expect(await ask(`!${suspect} inactive:1d`)).toMatch(/^\*\*1 member/);
});

it('`forget` keeps a ban only while it is in force', async () => {
  const { owner, member, guild, staff } = await open();
  const ask = (spell) => cast(owner, spell, { in: staff });
  await ask(`!ban ${member} for:1d`);
  await ask(`!forget ${member}`);
  expect(await ask(`!cases on:${member} count`)).toBe('1 case');
  await ask(`!unban ${member}`);
  await ask(`!forget ${member.id}`);
  expect([await ask(`!cases on:${member} count`), guild.bans]).toEqual(['0 cases', []]);
});

it('`arcana forget` erases all of a user, or of a server, and only with --yes', async () => {
  const { guild, suspect, env, rowsWith, addGuild, stop, settle } = await village();
  const other = addGuild('Other');
  await settle();
  await stop();
  const run = async (...args) => (await arcana(['forget', ...args], { env })).stdout;
  expect(await run('--user', suspect.id)).toMatch(/timed grant loses its timer.*Add --yes/s);
  expect(await rowsWith('shameful')).not.toEqual([]);
  expect(await run('--user', suspect.id, '--yes')).toContain('Erased user');
  expect([await rowsWith(suspect.id), await rowsWith('suspect')]).toEqual([[], []]);
  expect(await rowsWith('rude')).toContain('changes warn');

  await run('--server', guild.id, '--yes');
  expect(await rowsWith(guild.id)).toEqual([]);
  expect(await rowsWith(other.id)).not.toEqual([]);
});

it("a server's data goes 30 days after removal, and not after an outage or a return", async () => {
  const { guild, rowsWith, addGuild, advance, stop, start, settle } = await village();
  const [down, back, unseen] = ['Down', 'Back', 'Unseen'].map((name) => addGuild(name));
  await settle();
  for (const it of [down, back, unseen]) await cast(it.owner, `!warn ${it.member('member')}`);
  const stored = async () => {
    const rows = await Promise.all([guild, down, back, unseen].map(({ id }) => rowsWith(id)));
    return rows.map((tables) => tables.length > 0);
  };
  guild.removeBot();
  back.removeBot();
  down.startOutage();
  await advance('1d');
  back.addBot();
  await settle();
  await stop();
  unseen.removeBot();
  down.endOutage();
  await start();
  down.startOutage();
  await advance('28d');
  expect(await stored()).toEqual([true, true, true, true]);
  await advance('1d');
  expect(await stored()).toEqual([false, true, true, true]);
  await advance('1d');
  expect(await stored()).toEqual([false, true, true, false]);
  expect(await rowsWith(down.id)).toContain('changes warn');
});

it('a change that is no case goes after the retention time, once it no longer stands', async () => {
  const { owner, member, rowsWith, restart } = await village();
  await cast(owner, `!${member} rename:Standing`);
  await restart('29d');
  expect(await rowsWith('secret address')).toEqual(['transcripts']);
  expect(await rowsWith('message by')).toEqual(['changes delete']);
  await restart('2d');
  expect([await rowsWith('secret address'), await rowsWith('message by')]).toEqual([[], []]);
  expect(await rowsWith('Standing')).toContain('changes rename');
  expect(await rowsWith('rude')).toContain('changes warn');
});

it('`privacy` tells any member what is stored, with the times that hold here', async () => {
  const { owner, member } = await open({ env: { ARCANA_RETENTION_DAYS: '7' } });
  expect((await member.dm('!privacy')).text).toMatch(
    /400 days.*text, author and time, for 7 days/s,
  );
  await cast(owner, '!config activity counting off');
  expect((await member.say('!privacy')).text).toMatch(/switched off here.*`!forget`/s);
});
