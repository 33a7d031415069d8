import type { Cast } from '../../bot/run/cast.js';
import { HIDDEN } from '../../bot/settings/secrets.js';
import type { ServerSettings } from '../../bot/settings/server-settings.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise, Scanner } from '../../spell/syntax/scanner.js';
import { code, fold, listed, shorten } from '../../spell/syntax/text.js';
import type { Call } from '../../spell/words/call.js';
import type { Setting } from '../../spell/words/setting.js';
import type { Tome } from '../../spell/words/tome.js';
import type { ValueType } from '../../spell/words/values.js';
import { type GetHouse, MANAGERS } from '../house.js';
import { textsToStore } from './setting-edit.js';

const MENTION_MARKS: Record<string, string> = { channels: '#', roles: '@&', members: '@' };

interface Args {
  readonly tome?: string | undefined;
  /** The setting's name, and what to do with it. */
  readonly setting?: string | undefined;
}

/** As much as was typed. A change without texts brings back the default. */
interface Asked {
  readonly tome?: Tome;
  readonly name?: string;
  readonly change?: { readonly texts: string[] | undefined };
}

export function defineConfig(
  t: ChapterBuilder<unknown>,
  tomeName: ValueType<string>,
  house: GetHouse,
): void {
  t.action('config', {
    ...MANAGERS,
    description: "Shows or changes this server's settings; also `add`, `remove` and `reset`",
    examples: ['config', 'config bot timezone Europe/Berlin', 'config bot prefix reset'],
    synonyms: ['settings', 'prefix'],
    done: 'Changed a setting',
    params: {
      tome: { value: tomeName, optional: true },
      setting: { value: 'text', optional: true, rest: true },
    },
    shows: ({ args }) => !/\s/.test(args.setting ?? ''),
    async check(call) {
      const { caster } = call.cast.server;
      if (caster.lacks(['ManageGuild']).length > 0) return 'You need Manage Server for `config`.';
      await understand(house().services.settings, call, call.args);
      return undefined;
    },
    async run(_, call) {
      const { cast } = call;
      const { settings } = house().services;
      const { tome, name, change } = await understand(house().services.settings, call, call.args);
      if (tome && name && change) {
        await settings.store(cast.serverId, tome.name, name, change.texts);
        const movesSchedules = tome.name === 'bot' && name === 'timezone';
        if (movesSchedules) await house().schedules.retime(cast.serverId);
      }
      const tomes = tome ? [tome] : configurable(cast);
      const lines = await Promise.all(tomes.map((each) => describe(settings, cast, each, name)));
      const usage = `-# ${code(`${cast.setup.prefix}config TOME SETTING VALUE`)} changes one.`;
      return [...lines.flat(), ...(name ? [] : [usage])].join('\n');
    },
  });
}

function configurable({ vocabulary }: Cast): Tome[] {
  return vocabulary.tomes.filter((tome) => tome.hasSettings);
}

async function understand(settings: ServerSettings, call: Call, args: Args): Promise<Asked> {
  if (args.tome === undefined) return {};
  const tome = tomeNamed(call.cast, args.tome, args.setting ?? '');
  if (args.setting === undefined) return { tome };

  const scanner = new Scanner(args.setting);
  const name = normalise(scanner.take());
  if (!Object.hasOwn(tome.settings, name)) {
    const names = listed(Object.keys(tome.settings), 'and');
    throw new Refusal(`${tome.name} has no setting ${code(shorten(name, 40))}. It has ${names}.`);
  }
  if (!scanner.more()) return { tome, name };
  const stored = settings.stored(call.cast.serverId, tome.name, name);
  const setting = tome.settings[name] as Setting;
  const typed = scanner.rest();
  const texts =
    setting.secret && normalise(typed.trim()) !== 'reset'
      ? await secretToStore(settings, call, setting, name, stored)
      : await textsToStore(call, setting, name, stored, typed);
  return { tome, name, change: { texts } };
}

/** The spell holds only a stand-in. A refusal may quote the value, so none is passed on. */
async function secretToStore(
  settings: ServerSettings,
  call: Call,
  setting: Setting,
  name: string,
  stored: readonly string[] | undefined,
): Promise<string[] | undefined> {
  const { secret, prospect, vocabulary } = call.cast;
  if (secret === undefined || prospect) {
    throw new Refusal(
      `${code(name)} is secret, so set it in a spell of its own, and never in one that is saved.`,
    );
  }
  settings.keepFromLog(secret);
  try {
    return await textsToStore(call, setting, name, stored, secret);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const wanted = vocabulary.valueType(setting.value)?.description;
    throw new Refusal(`That does not fit ${code(name)}, which takes ${wanted}.`);
  }
}

function tomeNamed(cast: Cast, typed: string, rest: string): Tome {
  const tomes = configurable(cast);
  const tome = tomes.find(({ name }) => fold(name) === fold(typed));
  if (tome) return tome;
  const owner = tomes.find(({ settings }) => Object.hasOwn(settings, normalise(typed)));
  if (owner) {
    const meant = `${cast.setup.prefix}config ${owner.name} ${typed} ${rest}`.trim();
    throw new Refusal(`Name the tome first: ${code(meant)}`);
  }
  const names = tomes.map(({ name }) => name);
  throw new Refusal(`The tomes with settings are ${listed(names, 'and')}.`);
}

async function describe(
  settings: ServerSettings,
  cast: Cast,
  tome: Tome,
  only: string | undefined,
): Promise<string[]> {
  const { misfits } = await cast.parseSettings(tome);
  const shown = Object.entries(tome.settings).filter(([name]) => !only || name === only);
  return shown.map(([name, setting]) => {
    const stored = settings.stored(cast.serverId, tome.name, name);
    const about = setting.description ? ` · ${setting.description}` : '';
    const line = `**${tome.name} ${name}**: ${valueShown(cast, tome, name, setting, stored)}${about}`;
    if (!misfits.has(name)) return line;
    const why = setting.secret ? '' : ` ${misfits.get(name)}`;
    return `${line}\n  It no longer fits, so the default is used.${why}`;
  });
}

function valueShown(
  cast: Cast,
  tome: Tome,
  name: string,
  setting: Setting,
  stored?: readonly string[],
): string {
  const mark = MENTION_MARKS[cast.vocabulary.valueType(setting.value)?.kind ?? ''];
  const show = (text: string) =>
    mark && /^\d+$/.test(text) ? `<${mark}${text}>` : code(shorten(text, 200));
  const usual = tome.name === 'bot' && name === 'prefix' ? cast.setup.prefix : setting.default;
  const texts = stored ?? [usual ?? []].flat();
  if (texts.length === 0) return 'not set';
  return (
    (setting.secret ? code(HIDDEN) : texts.map(show).join(', ')) + (stored ? '' : ' (default)')
  );
}
