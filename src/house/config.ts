import type { Cast } from '../bot/cast.js';
import { parseValue, split } from '../spell/bind.js';
import type { ChapterBuilder } from '../spell/builder.js';
import type { AnyCall, Call } from '../spell/call.js';
import { Refusal, SpellError } from '../spell/errors.js';
import { normalise, type Part, Scanner } from '../spell/scanner.js';
import type { Setting } from '../spell/settings.js';
import { code, fold, listed, shorten } from '../spell/text.js';
import type { Tome } from '../spell/tome.js';
import type { ValueType } from '../spell/values.js';
import { type GetHouse, MANAGERS } from './house.js';

const MOST_VALUES = 200;
const MENTIONS: Record<string, string> = { channels: '#', roles: '@&' };

interface Asked {
  readonly tome?: string | undefined;
  /** The setting's name, and what to do with it. */
  readonly setting?: string | undefined;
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
      const { caster } = call.cast.scene;
      if (caster.lacks(['ManageGuild']).length > 0) return 'You need Manage Server for `config`.';
      await changeOf(call, call.args);
      return undefined;
    },
    async run(_, call) {
      const { cast } = call;
      const { tome, name, change } = await changeOf(call, call.args);
      if (tome && name && change) {
        await cast.services.settings.store(cast.serverId, tome.name, name, change.texts);
        if (tome.name === 'bot' && name === 'timezone')
          await house().schedules.retime(cast.serverId);
      }
      const tomes = tome ? [tome] : cast.vocabulary.tomes.filter((each) => each.hasSettings);
      const lines = await Promise.all(tomes.map((each) => describe(cast, each, name)));
      const usage = `-# ${code(`${cast.prefix}config TOME SETTING VALUE`)} changes one.`;
      return [...lines.flat(), ...(name ? [] : [usage])].join('\n');
    },
  });
}

async function changeOf(call: Call, asked: Asked) {
  const { vocabulary } = call.cast;
  if (asked.tome === undefined) return {};
  const tomes = vocabulary.tomes.filter((each) => each.hasSettings);
  const tome = tomes.find((each) => fold(each.name) === fold(asked.tome ?? ''));
  if (!tome) {
    const owner = tomes.find((each) => Object.hasOwn(each.settings, normalise(asked.tome ?? '')));
    const meant =
      owner &&
      code(`${call.cast.prefix}config ${owner.name} ${asked.tome} ${asked.setting ?? ''}`.trim());
    const names = tomes.map(({ name }) => name);
    throw new Refusal(
      meant
        ? `Name the tome first: ${meant}`
        : `The tomes with settings are ${listed(names, 'and')}.`,
    );
  }
  if (asked.setting === undefined) return { tome };
  const scanner = new Scanner(asked.setting);
  const name = normalise(scanner.take());
  const setting = Object.hasOwn(tome.settings, name) ? tome.settings[name] : undefined;
  if (!setting)
    throw new Refusal(
      `The settings of ${tome.name} are ${listed(Object.keys(tome.settings), 'and')}.`,
    );
  if (!scanner.more()) return { tome, name };
  return { tome, name, change: { texts: await textsFor(call, tome, name, setting, scanner) } };
}

/** What is to be stored, or undefined for the default. */
async function textsFor(call: Call, tome: Tome, name: string, setting: Setting, scanner: Scanner) {
  const { services, serverId, vocabulary } = call.cast;
  const type = vocabulary.valueType(setting.value) as ValueType;
  const verb = normalise(scanner.peek());
  if (verb === 'reset' && scanner.text.slice(scanner.at).trim().length === verb.length)
    return undefined;
  const edits = verb === 'add' || verb === 'remove';
  if (edits && !setting.many && !type.keepsCommas) {
    throw new Refusal(`${code(name)} holds one value, so it cannot ${verb}. Just give the value.`);
  }
  if (edits && setting.many) scanner.take();

  const current =
    services.settings.stored(serverId, tome.name, name) ?? [setting.default ?? []].flat();
  const given: string[] = [];
  for (const part of partsOf(scanner.rest(), type, setting)) {
    // A value that no longer fits can still be removed by its text.
    const isStored = verb === 'remove' && current.includes(part.text);
    const value = isStored ? undefined : await parseValue(part, type, call as AnyCall);
    given.push(isStored ? part.text : (type.store?.(value) ?? part.text));
  }
  if (!setting.many) return given;
  const isGiven = (text: string) => given.some((each) => fold(each) === fold(text));
  if (verb === 'remove' && !current.some(isGiven))
    throw new Refusal(`${code(name)} does not hold that.`);
  const kept = edits ? current.filter((text) => !isGiven(text)) : [];
  const texts = [...new Set(verb === 'remove' ? kept : [...kept, ...given])];
  if (texts.length > MOST_VALUES)
    throw new Refusal(`A setting holds at most ${MOST_VALUES} values.`);
  return texts;
}

/** One value needs no quotes. Several are separated by commas, or by spaces if they are mentions. */
function partsOf(text: string, type: ValueType, { many }: Setting): Part[] {
  const whole = [{ text: new Scanner(text).soleQuote() ?? text, quoted: true }];
  if (!many || text === '') return whole;
  const scanner = new Scanner(text.replace(/>\s+</g, '>,<'));
  try {
    const parts = split(scanner.parts(), { ...type, keepsCommas: false });
    if (!scanner.more()) return parts;
  } catch (error) {
    throw error instanceof SpellError ? new Refusal(error.message) : error;
  }
  return text.split(',').map((each) => ({ text: each.trim(), quoted: true }));
}

async function describe(cast: Cast, tome: Tome, only: string | undefined): Promise<string[]> {
  const { services, serverId, vocabulary } = cast;
  const { misfits } = await cast.parseSettings(tome);
  const settings = Object.entries(tome.settings).filter(([name]) => !only || name === only);
  return settings.map(([name, setting]) => {
    const stored = services.settings.stored(serverId, tome.name, name);
    const usual = tome.name === 'bot' && name === 'prefix' ? cast.prefix : setting.default;
    const mark = MENTIONS[vocabulary.valueType(setting.value)?.kind ?? ''];
    const show = (texts: readonly string[]) =>
      texts
        .map((it) => (mark && /^\d+$/.test(it) ? `<${mark}${it}>` : code(shorten(it, 200))))
        .join(', ') || 'not set';
    const value = stored
      ? show(stored)
      : `${show([usual ?? []].flat())}${usual ? ' (default)' : ''}`;
    const misfit = misfits.has(name)
      ? `\n  It no longer fits, so the default is used. ${misfits.get(name)}`
      : '';
    return `**${tome.name} ${name}**: ${value}${setting.description ? ` · ${setting.description}` : ''}${misfit}`;
  });
}
