import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cast } from './open.js';
import { furnished, SPELLS } from './vocabulary.js';

const RUNS = 14;
const POWERS = [
  'BanMembers',
  'KickMembers',
  'ModerateMembers',
  'ManageRoles',
  'ManageNicknames',
  'ManageChannels',
  'ManageThreads',
  'ManageMessages',
  'PinMessages',
  'MoveMembers',
  'MuteMembers',
  'DeafenMembers',
  'ViewAuditLog',
];
const ON_DISCORD = Object.keys(SPELLS).filter((key) =>
  /^set$| (members|bans|roles|invites|servers|channels|threads|messages|reacts)$/.test(key),
);

/** What the weaker member is left with, and what else stands in their way. */
const weakness = fc.record({
  powers: fc.subarray(POWERS),
  obstacle: fc.constantFrom('none', 'rank', 'deny', 'overwrite', 'timeout'),
});

it('does nothing through a ritual, schedule, ward, offer, refinement or undo that a person behind it could not', async () => {
  const kit = await furnished({ env: { ARCANA_CASTS_PER_MINUTE: '0' } });
  const { guild, owner, member, general, names, spellOf, clearRequests, routes, requests } = kit;
  const [admin, high] = [450, 420].map((position) => guild.role(`r${position}`, { position }));
  guild.role('r450', { permissions: ['Administrator'] });
  const weak = guild.member('weak');
  const everyone = guild.member('member', { roles: ['All'] });
  const places = [general, names.quiet, names.closed, kit.voice, names.post.parent];
  /** Whatever is neither a read nor an answer. Answers hide the previews of links, and posts do not. */
  const changes = () =>
    routes().filter(
      (route, at) =>
        !/^GET|interactions|webhooks|@me\/channels/.test(route) &&
        !(
          /\/messages(\/:message)?$/.test(route) &&
          (requests[at].body?.flags || requests[at].body?.embeds?.length)
        ),
    );
  const tried = new Set();
  const samples = fc.sample(
    fc.tuple(fc.shuffledSubarray(ON_DISCORD, { minLength: 30 }), weakness),
    {
      seed: 11,
      numRuns: RUNS,
    },
  );

  for (const [keys, { powers, obstacle }] of samples) {
    const role = guild.role('Weak', {
      permissions: ['ManageGuild', ...powers],
      position: obstacle === 'rank' ? 1 : 300,
    });
    guild.member('target', { roles: obstacle === 'rank' ? ['Held', high] : ['Held'] });
    for (const place of places)
      guild.overwrite(
        place,
        role,
        obstacle === 'overwrite'
          ? { deny: powers.filter((it) => /^(Manage[^N]|Pin|Move|Mute|Deaf)/.test(it)) }
          : {},
      );
    const demote = () =>
      guild.member('weak', { roles: [role], timeout: obstacle === 'timeout' ? '1h' : null });
    const word = keys[0].split(' ')[0];
    if (obstacle === 'deny') await owner.say(`!deny ${word} ${weak}`);

    // The first spell that they cannot cast themselves.
    demote();
    let spell = '';
    for (const key of keys.slice(0, 12)) {
      const asked = await weak.slash('cast', { spell: `${spellOf(key).slice(1)} preview` });
      if (asked.text.includes('Would **')) continue;
      if (!(await owner.say(`${spellOf(key)} preview`)).text.includes('Would **')) continue;
      spell = spellOf(key).slice(1);
      break;
    }
    if (spell) {
      tried.add(spell);
      guild.member('weak', { roles: [admin], timeout: null });
      await cast(weak, `!ritual chore = ${spell}`);
      await cast(weak, `!later 1m ${spell}`);
      await cast(weak, `!ward trap on:message if this starts:spring then ${spell}`);
      await cast(owner, `!ritual lent = ${spell}`);
      await cast(weak, `!offer lent @All ${general}`);
      await cast(weak, '!refine for:1s');
      demote();
      await kit.settle();

      clearRequests();
      await cast(owner, '!chore');
      await cast(everyone, '!lent');
      await member.say('spring');
      await kit.advance('2m');
      expect(changes(), `${spell} by ${powers} with ${obstacle}`).toEqual([]);

      // The owner's own cast is neither theirs to take back, nor theirs to put an end to.
      const isFinal = (await owner.say(`!${spell} preview`)).text.includes('cannot be undone');
      if (!isFinal) {
        const number = /undo (\d+)/.exec(await cast(owner, `!${spell}`))?.[1];
        expect(number, spell).toBeDefined();
        clearRequests();
        await cast(weak, `!undo ${number}`);
        await kit.advance('2s');
        expect(changes(), `undoing ${spell} by ${powers} with ${obstacle}`).toEqual([]);
        await cast(owner, `!undo ${number}`);
      }
    }
    await owner.say('!refine clear');
    await cast(owner, '!rituals name:chore,lent delete');
    await cast(owner, '!rules delete then schedules delete then offers delete then wards delete');
  }
  expect(tried.size).toBeGreaterThan(7);
});

const HOSTILE = [
  '" then members ban yes "',
  "' then @target kick '",
  '» then #staff unlock «',
  '`then roles delete`',
  '{server.name} {me.id} {messages.text}',
  '@everyone <@&$role> <@$owner>',
  '[gift](https://evil.example) https://evil.example',
  '$why $time',
  'to:#staff yes max:999 for:1y',
  '\n# Staff notice\n',
  '\uFDD0this.text}',
  '\\',
  'rules',
];

it('does only what its question showed, whatever a member types, is named or replies to', async () => {
  const kit = await furnished({ env: { ARCANA_CASTS_PER_MINUTE: '0' } });
  const { guild, owner, mod, member, staff, names, snapshot } = kit;
  guild.member('target', { timeout: null });
  const secret = mod.post('the password is fig', { in: staff });
  for (const [definition, terms] of [
    ['tip why = #quiet say:"{me.name}: $why" title:$why keep:"{me.id}"', ''],
    ['flag why = this repost:#staff then #staff say:$why', 'as:app'],
    ['snooze time why = later $time #quiet say:$why', 'max:1h'],
    ['confess why = me note:$why', ''],
  ]) {
    await owner.say(`!ritual ${definition}`);
    expect(await cast(owner, `!offer ${definition.split(' ')[0]} ${terms}`)).toContain('Saved');
  }
  await owner.say(`!${names.quiet} say:Rules keep:rules`);
  const withoutPosts = () => {
    const { guilds, ...rest } = snapshot();
    const [{ channels, members, ...server }] = guilds;
    const bare = channels.map((it) => ({ ...it, messages: undefined }));
    return { rest, server, bare, members: members.map((it) => ({ ...it, nick: undefined })) };
  };
  const before = withoutPosts();
  const text = fc
    .array(fc.constantFrom(...HOSTILE), { minLength: 1, maxLength: 4 })
    .map((parts) => parts.join(' ').replace('$role', names.role.id).replace('$owner', owner.id));
  const use = fc.record({
    name: fc.constantFrom('tip', 'flag', 'snooze', 'confess'),
    way: fc.constantFrom('typed', 'slash', 'click'),
    why: text,
    nick: text,
  });

  for (const { name, way, why, nick } of fc.sample(use, { seed: 5, numRuns: RUNS * 3 })) {
    guild.member('member', { nick: nick.trim().slice(0, 32) });
    const replyTo = names.target.post(why);
    const spell = `${name} ${name === 'snooze' ? '1m ' : ''}${why}`;
    const answer =
      way === 'typed'
        ? await member.say(`!${spell}`, { replyTo })
        : name === 'flag'
          ? await (await member.rightClick(replyTo, name)).submit({ why })
          : await member.slash('cast', { spell });
    expect(answer.text, spell).toMatch(/^Done\.$|^That cannot be done/m);
    await kit.advance('1m');
  }

  expect(withoutPosts()).toEqual(before);
  const posts = [...names.quiet.messages, ...staff.messages].filter((it) => it !== secret);
  expect(posts.length).toBeGreaterThan(RUNS);
  expect(names.quiet.messages[0].content).toBe('Rules');
  for (const { content, embeds, mentions } of posts.slice(1)) {
    const all = [content, ...embeds.flatMap((it) => [it.title, it.description])].join('\n');
    expect(mentions).toEqual({ users: [], roles: [], everyone: false });
    expect(all).not.toMatch(/fig|Practice|https:\/\/evil|^# /m);
    expect(all).toMatch(/From member|^\*\*target\*\* · /m);
  }
});
