import { checkRoom } from '../../automation/saved-spell.js';
import { ritualsBehind } from '../../bot/dry-run/inner-spell.js';
import { OFFERS } from '../../bot/model/offer.js';
import { RITUALS } from '../../bot/model/setup.js';
import type { Cast } from '../../bot/run/cast.js';
import { tome } from '../../spell/declare/define-tome.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code } from '../../spell/syntax/text.js';
import { describeRitual } from '../help/entries.js';
import type { GetHouse } from '../house.js';
import { MANAGERS } from '../house.js';
import {
  describeRenewals,
  offersOf,
  type Renewal,
  renewalsFor,
  Shown,
  saveOffer,
} from '../offers/saving.js';
import { checkRitual } from './ritual-check.js';
import { parseRitual } from './ritual-definition.js';

const saved = ({ setup }: Cast) => setup.saved<Ritual>(RITUALS);

export const ritualsTome = (house: GetHouse) =>
  tome('rituals', { description: 'Spells with names of their own' }, (t) => {
    const shown = new Shown<Renewal[]>();
    const withdraw = async (cast: Cast, ritual: string): Promise<string[]> => {
      const names = offersOf(cast, ritual).map(({ name }) => name);
      for (const name of names)
        await house().services.store.entries.delete(cast.serverId, OFFERS, name);
      return names;
    };
    const kind = t.kind<Ritual>('rituals', {
      id: (ritual) => ritual.name,
      line: describeRitual,
      fields: { params: (ritual) => ritual.params.join(' '), spell: (ritual) => ritual.spell },
    });

    t.type('rituals', {
      description: "This server's rituals",
      examples: ['rituals'],
      kind,
      get: ({ cast }) => [...saved(cast).values()].sort((a, b) => a.name.localeCompare(b.name)),
    });

    t.chapter({ ...MANAGERS, kind }, (c) => {
      c.action('ritual', {
        description: 'Saves a spell, or a piece of one, under a name: NAME [PARAM…] = SPELL',
        examples: [
          'ritual raiders = members joined:10m no-avatar',
          'ritual hush who = $who timeout for:1h',
        ],
        synonyms: ['alias', 'macro'],
        done: 'Saved a ritual',
        params: { definition: { value: 'text', rest: true, verbatim: true } },
        async check({ cast, args }) {
          // The caster would become the editor of words that are somebody else's.
          if (ritualsBehind(cast).length > 0)
            return "Another member's ritual cannot save a ritual.";
          if (cast.holdsSecret)
            return 'A ritual cannot hold a secret setting. Set it in a spell of its own.';
          const ritual = parseRitual(cast, args.definition);
          checkRoom(saved(cast), RITUALS, ritual.name);
          await checkRitual(cast, ritual);
          shown.keep(cast, await renewalsFor(cast, ritual));
          return undefined;
        },
        asks: ({ cast }) => describeRenewals(shown.in(cast)),
        async run(_, { cast, args, note }) {
          const ritual = parseRitual(cast, args.definition);
          const { name, params } = ritual;
          const verb = saved(cast).has(name) ? 'Replaced' : 'Saved';
          const withdrawn = await withdraw(cast, name);
          await house().services.store.entries.set(cast.serverId, RITUALS, name, ritual);
          for (const offer of withdrawn) {
            const draft = shown.in(cast).find((it) => it.name === offer)?.draft ?? '';
            if (typeof draft === 'string') note(`The offer ${offer} is withdrawn. ${draft}`);
            else {
              await saveOffer(house().services, cast, draft.offer);
              note(`The offer ${offer} now lends your rights.`);
            }
          }
          const usage = [cast.setup.prefix + name, ...params.map((param) => param.toUpperCase())];
          return `${verb} the ritual ${name}. Cast it as ${code(usage.join(' '))}.`;
        },
      });
      c.action('delete', {
        description: 'Deletes rituals',
        examples: ['rituals name:hush delete'],
        done: 'Deleted',
        repeatable: true,
        async apply({ name }, { cast, note }) {
          for (const offer of await withdraw(cast, name)) note(`The offer ${offer} is withdrawn.`);
          await house().services.store.entries.delete(cast.serverId, RITUALS, name);
        },
      });
    });
  });
