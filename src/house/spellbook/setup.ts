import type { Role } from 'discord.js';
import { WARDS, type Ward } from '../../automation/wards/ward.js';
import type { Answer } from '../../bot/model/answer.js';
import type { Cast } from '../../bot/run/cast.js';
import { parseAs } from '../../discord/words/tome-helpers.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, escapeText } from '../../spell/syntax/text.js';
import type { ValueType } from '../../spell/words/values.js';
import { type GetHouse, MANAGERS } from '../house.js';
import { changeList } from '../lists/list-store.js';
import { BOOKS, type ShippedBook, STAFF, shippedBook } from './shipped.js';

/** As many as one of Discord's menus takes. */
const MOST_ROLES = 25;

const staffRoles: ValueType<Role[]> = {
  description: 'roles, with commas between them',
  keepsCommas: true,
  async parse(text, call) {
    const roles = await Promise.all(text.split(',').map((it) => parseAs('role', it, call)));
    if (roles.some(({ id }) => id === call.guild.id)) {
      throw new Refusal('If everyone were staff, the books would spare everyone.');
    }
    return [...new Set(roles)];
  },
};

export function defineSetup(t: ChapterBuilder<unknown>, house: GetHouse): void {
  t.action('setup', {
    ...MANAGERS,
    description: 'Asks for a log channel and the staff roles, and offers the books that ship',
    examples: ['setup'],
    done: 'Changed the set-up',
    params: {
      log: { value: 'channel', named: true, optional: true },
      staff: { value: staffRoles, named: true, optional: true },
    },
    shows: ({ args }) => !args.log && !args.staff,
    check({ cast: { server, withholds }, args: { log, staff } }) {
      if (server.caster.lacks(['ManageGuild']).length > 0) {
        return 'You need Manage Server for `setup`.';
      }
      const denied = [log && 'config', staff && 'add-to'].find((word) => word && withholds(word));
      if (denied) return `A rule keeps ${code(denied)} from you.`;
      const isUnfit = log && !(log.isTextBased() && server.mayPostIn(log.id));
      return isUnfit && `I cannot post in ${log}. Let me in, or pick another channel.`;
    },
    async run(_, { cast, args: { log, staff } }) {
      const { services } = house();
      if (log) await services.settings.store(cast.serverId, 'bot', 'log-channel', [log.id]);
      if (staff) {
        const contents = { entries: staff.map(({ id }) => `<@&${id}>`), places: [...staff.keys()] };
        await changeList(services, cast, STAFF, () => contents);
      }
      return panelOf(cast, await Promise.all(BOOKS.map(shippedBook)));
    },
  });
}

/** Each control casts a spell that could be typed, so the panel keeps no state of its own. */
function panelOf(cast: Cast, books: readonly ShippedBook[]): Answer {
  const missing = books.filter((book) => stateOf(cast, book) === undefined);
  const wards = books.flatMap((book) => book.wards).map((name) => `"${name}"`);
  const names = books.map((book) => [book.name, stateOf(cast, book)].filter(Boolean).join(' '));
  return {
    text: [
      `**1. Log channel:** ${logOf(cast)}`,
      `**2. Staff roles:** ${staffOf(cast)}`,
      `**3. Books:** ${names.join(', ')}. I show every line before I add it.`,
      '**4. Arm them.** Until then, what would punish only tells the log what it would do.',
    ].join('\n'),
    menus: [
      { placeholder: 'Log channel', of: 'channels', spell: 'setup log:$choice' },
      { placeholder: 'Staff roles', of: 'roles', most: MOST_ROLES, spell: 'setup staff:$choice' },
      {
        placeholder: 'Add one book',
        spell: 'spellbook import book:$choice',
        options: books.map(({ name, about }) => ({ label: name, description: about })),
      },
    ],
    buttons: [
      {
        label: 'Add all books',
        style: 'primary',
        disabled: missing.length === 0,
        spell: `spellbook import book:${missing.map(({ name }) => name).join(',')}`,
      },
      {
        label: 'Arm them',
        style: 'danger',
        spell: `wards name:${wards.join(',')} watching resume`,
      },
    ],
  };
}

function logOf({ setup: { logChannelId }, server }: Cast): string {
  if (!logChannelId) return 'pick one that only the staff can read.';
  return `<#${logChannelId}>${server.isPublic(logChannelId) ? '. **Everyone can read it.**' : ''}`;
}

function staffOf({ lists }: Cast): string {
  const entries = lists.get(STAFF)?.entries ?? [];
  const shown = entries
    .slice(0, MOST_ROLES)
    .map((it) => (/^<@&\d+>$/.test(it) ? it : escapeText(it)));
  return shown.join(' ') || 'pick those that the filters are to spare.';
}

/** Undefined if the server has none of its wards. */
function stateOf({ setup }: Cast, book: ShippedBook): string | undefined {
  const wards = book.wards.flatMap((name) => setup.saved<Ward>(WARDS).get(name) ?? []);
  if (wards.length === 0) return undefined;
  if (wards.some(({ paused }) => paused)) return '(paused)';
  return wards.some(({ watching }) => watching) ? '(watching)' : '(on)';
}
