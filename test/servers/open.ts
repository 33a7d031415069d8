import { readFileSync } from 'node:fs';
import { type Practice, practice } from 'arcana-bot/testing';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

const STAFF = [
  'ManageMessages',
  'ManageRoles',
  'ManageChannels',
  'ManageNicknames',
  'ModerateMembers',
  'KickMembers',
  'BanMembers',
  'MoveMembers',
  'MuteMembers',
  'ViewAuditLog',
] as const;

const textOf = ({ content, embeds }) =>
  [
    content,
    ...embeds.flatMap(({ author, title, description, fields = [] }) => [
      author?.name,
      title,
      description,
      ...fields.map(({ name, value }) => `${name}: ${value}`),
    ]),
  ]
    .filter(Boolean)
    .join('\n');

/** Casts, and confirms if asked. Resolves to all that the bot then said. */
export async function cast(who, spell, options = {}): Promise<string> {
  const answer = await who.say(`!${spell}`, options);
  if (!answer.buttons.includes('Confirm')) return answer.text;
  const question = answer.text;
  return `${question}\n${await answer.press('Confirm')}\n${answer.text}`;
}

/**
 * One server for a whole file, set up by one of the books in `examples`. All its rules are in force
 * in every test, as on a real server, so each test brings members of its own.
 */
export function serverOf(book: string, arrange: (guild) => void) {
  let kit: Practice;
  let people = 0;
  let reportsRead = 0;
  const server = {
    get kit() {
      return kit;
    },
    channel: (name: string) => kit.guild.channel(name),
    /** A member who has been here for a year, unless told. */
    person: (options = {}) => kit.guild.member(`person${++people}`, options),
    stranger: (options = {}) => kit.guild.stranger(`person${++people}`, options),
    staff: () => server.person({ roles: ['Staff'] }),
    /** What the bot has posted in a channel and not deleted, cards included. */
    posts: (name: string, about: unknown = '') =>
      server
        .channel(name)
        .messages.filter((message) => message.isBotSpeech)
        .map(textOf)
        .filter((text) => text.includes(String(about))),
    /** A field of a member, such as a counter. */
    async field(who, name: string): Promise<string> {
      const { files } = await kit.owner.say(`!${who} export as:json`, {
        in: server.channel('probe'),
      });
      return String(JSON.parse(files[0].text)[0][name] ?? 0);
    },
  };

  beforeAll(async () => {
    kit = await practice({
      now: '2031-03-03T05:00Z',
      env: { ARCANA_CASTS_PER_MINUTE: '0' },
      arrange(guild) {
        const staff = guild.role('Staff', { permissions: STAFF, position: 300, mentionable: true });
        for (const name of ['probe', 'alerts', 'bot-log'])
          guild.channel(name, { visibleTo: [staff, guild.me] });
        arrange(guild);
      },
    });
    const text = readFileSync(new URL(`../../examples/${book}.book`, import.meta.url), 'utf8');
    const attached = {
      in: server.channel('probe'),
      files: { 'server.book': text },
    };
    expect(await cast(kit.owner, 'spellbook import', attached)).toContain('Imported');
  });
  afterEach(async () => {
    await kit.advance('30s');
    expect(kit.logs.splice(0).filter(({ level }) => level >= 50)).toEqual([]);
    const reports = server.posts('bot-log').slice(reportsRead);
    reportsRead += reports.length;
    expect(reports.find((it) => /is paused|did not run/.test(it))).toBeUndefined();
  });
  afterAll(() => kit.close());
  return server;
}
