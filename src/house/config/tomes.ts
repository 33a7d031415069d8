import { basename } from 'node:path';
import { eachOf } from '../../bot/model/server-view.js';
import type { Cast } from '../../bot/run/cast.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, counted, escapeText, fold, shorten } from '../../spell/syntax/text.js';
import type { Objection } from '../../spell/words/action-spec.js';
import type { KeptName } from '../../spell/words/names/old-before-new.js';
import type { ValueType } from '../../spell/words/values.js';
import { describeFault } from '../../tomes/fault.js';
import type { Listing } from '../../tomes/tome-registry.js';
import type { GetHouse } from '../house.js';

const WORDS = { name: 'words', singular: 'word' };
const DONE = {
  load: 'Loaded',
  unload: 'Unloaded',
  reload: 'Reloaded',
  enable: 'Enabled',
  disable: 'Disabled',
};

export function defineTomeWords(
  t: ChapterBuilder<unknown>,
  tomeName: ValueType<string>,
  house: GetHouse,
): void {
  t.chapter({ permission: 'none', anywhere: true }, (c) => {
    c.action('tomes', {
      description: 'Lists the tomes, with the last error of any that did not load',
      examples: ['tomes'],
      synonyms: ['plugins'],
      params: {},
      answer(_, { cast }) {
        const listings = house().registry.list();
        const own = listings.filter(({ name, file }) => !file && cast.setup.isHouse(name));
        const lines = listings
          .filter((listing) => !own.includes(listing))
          .map((it) => lineOf(cast, it));
        const names = own.map(({ name }) => name).join(', ');
        const kept = cast.vocabulary.kept.map(describeKept);
        return [...kept, ...lines, `Built in: ${names}`].join('\n');
      },
    });

    c.action('tome', {
      description:
        'Enables or disables a tome in this server (Manage Server), or loads, unloads or reloads it (bot owner)',
      examples: ['tome disable tree-lore', 'tome reload tree-lore'],
      done: 'Changed a tome',
      params: {
        verb: { value: ['enable', 'disable', 'load', 'unload', 'reload'] },
        name: { value: tomeName },
      },
      check({ cast, args: { verb, name } }) {
        if (isPerServer(verb)) return objectionToSwitch(cast, house, verb, name);
        return (
          !eachOf(cast.server.caster).every(({ id }) => house().isOwner(id)) &&
          `Only the bot's owner may ${verb} a tome.`
        );
      },
      async run(_, { cast, args: { verb, name } }) {
        const { settings, store } = house().services;
        if (isPerServer(verb)) {
          const tome = nameOf(house, name) ?? name;
          await settings.setDisabled(cast.serverId, tome, verb === 'disable');
        } else {
          const { registry } = house();
          await registry[verb](name).catch(refuse);
          await store.broadcast(`tome ${verb} ${name}`);
        }
        return `${DONE[verb]} ${escapeText(nameOf(house, name) ?? name)}.`;
      },
    });
  });
}

function isPerServer(verb: string): verb is 'enable' | 'disable' {
  return verb === 'enable' || verb === 'disable';
}

function objectionToSwitch(cast: Cast, house: GetHouse, verb: string, typed: string): Objection {
  const { caster, serverId } = cast.server;
  if (!serverId) return `Tomes are ${verb}d in a server.`;
  if (caster.lacks(['ManageGuild']).length > 0) return `You need Manage Server to ${verb} a tome.`;
  const name = nameOf(house, typed);
  if (!name) {
    return `There is no tome ${code(shorten(typed, 40))}. ${code(`${cast.setup.prefix}tomes`)} lists them.`;
  }
  return cast.setup.isHouse(name) && `The tome ${name} is part of the bot, and is always on.`;
}

function refuse(error: Error): never {
  throw new Refusal(escapeText(shorten(withoutFolders(error.message), 800)));
}

function nameOf(house: GetHouse, typed: string): string | undefined {
  return house()
    .registry.list()
    .find(({ name }) => fold(name) === fold(typed))?.name;
}

/** Where the bot's files lie is nobody's business in chat. */
function withoutFolders(text: string): string {
  return text.replace(/(?<![\w.])(?:\w:)?(?:[\\/][^\\/\s:'"]+){2,}/g, (path) => basename(path));
}

function lineOf({ setup }: Cast, { name, state, tome, fault }: Listing): string {
  const size = tome ? counted(tome.definitions.length, WORDS) : state;
  const here = setup.isDisabled(name) ? ', disabled here' : '';
  const why = state === 'replaced' ? ' by your file of the same name' : '';
  const line = `**${escapeText(name)}** · ${size}${why}${here}`;
  if (!fault) return line;
  const error = withoutFolders(describeFault({ ...fault, file: basename(fault.file) }));
  return `${line}\n  ${tome ? 'The last save did not load' : 'Error'}: ${code(shorten(error, 400))}`;
}

function describeKept({ what, name, tome, instead }: KeptName): string {
  const keeper = tome
    ? `The tome ${escapeText(tome)} keeps its ${what === 'tome' ? 'name' : what}`
    : 'This server keeps its ritual';
  return instead
    ? `${keeper} ${code(name)}, so the newer built-in ${what} is ${code(instead)}.`
    : `${keeper} ${code(name)}, in place of the newer built-in one.`;
}
