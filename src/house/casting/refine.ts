import { checkingInner } from '../../bot/dry-run/inner-spell.js';
import type { ChannelRefinement } from '../../bot/model/setup.js';
import { CHANNEL_REFINEMENTS } from '../../bot/model/setup.js';
import { channelRefinements } from '../../bot/permit/channel-refinements.js';
import { bindValues } from '../../bot/read/prepare.js';
import type { Cast } from '../../bot/run/cast.js';
import type { TomeBuilder } from '../../spell/declare/builder.js';
import { useWith } from '../../spell/read/meaning.js';
import { read } from '../../spell/read/reader.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code } from '../../spell/syntax/text.js';
import type { GetHouse } from '../house.js';

/** These loosen a safety rule or reach other people, so each spell must ask for them itself. */
const CANNOT_STAND = ['yes', 'to', 'max', 'with-pins', 'notify'];

export function defineRefine(t: TomeBuilder, house: GetHouse): void {
  t.action('refine', {
    description: "Sets, shows or clears this channel's standing refinements",
    examples: ['refine reason:raid', 'refine', 'refine clear'],
    permission: 'ManageChannels',
    botPermission: 'none',
    done: 'Refined the channel',
    params: { refinements: { value: 'text', optional: true, rest: true, verbatim: true } },
    shows: ({ args }) => args.refinements === undefined,
    check: async ({ cast, args }) => void (await wanted(cast, args.refinements)),
    async run(_, { cast, args }) {
      const { entries } = house().services.store;
      const { channelId } = cast.server;
      const given = await wanted(cast, args.refinements);
      if (given?.length === 0) await entries.delete(cast.serverId, CHANNEL_REFINEMENTS, channelId);
      else if (given) {
        const own =
          entries.get<ChannelRefinement[]>(cast.serverId, CHANNEL_REFINEMENTS, channelId) ?? [];
        const kept = own.filter((old) => !given.some(({ word }) => word === old.word));
        await entries.set(cast.serverId, CHANNEL_REFINEMENTS, channelId, [...kept, ...given]);
      }
      const texts = channelRefinements(cast).map(({ text }) => code(text));
      if (texts.length === 0) return 'This channel has no standing refinements.';
      return `Standing in this channel: ${texts.join(' ')}\n-# ${code(`${cast.setup.prefix}refine clear`)} removes them.`;
    },
  });
}

/** The refinements to set: none for `clear`, and undefined for just showing them. */
async function wanted(
  cast: Cast,
  text: string | undefined,
): Promise<ChannelRefinement[] | undefined> {
  if (text === undefined) return undefined;
  if (normalise(text) === 'clear') return [];
  return checkingInner(cast, `refine ${text}`, async (inner) => {
    const padded = `${' '.repeat('refine '.length)}${text}`;
    const { tokens } = read(padded, { vocabulary: cast.vocabulary, chat: false });
    const standing: ChannelRefinement[] = [];
    for (const token of tokens) {
      const refuse = (why: string) =>
        new SpellError('refinement', token, `${code(token.name)} ${why}.`, '');
      const [definition] = token.definitions;
      if (definition?.category !== 'refinement') throw refuse('is not a refinement');
      const { word } = definition;
      if (CANNOT_STAND.includes(word)) throw refuse('cannot stand: each spell must give it itself');
      if (standing.some((earlier) => earlier.word === word)) throw refuse('is given twice');
      await bindValues(inner, [useWith(definition, token, undefined, cast.vocabulary)]);
      const typed = padded.slice(token.start, token.end);
      standing.push({ word, parts: token.parts, text: typed, setterId: cast.server.caster.id });
    }
    return standing;
  });
}
