import { whyClosed } from '../../bot/lend/terms.js';
import { allOffers, OFFERS, type Offer, usageOfOffer } from '../../bot/model/offer.js';
import { RITUALS } from '../../bot/model/setup.js';
import type { Cast } from '../../bot/run/cast.js';
import { MENUS, MOST_IN_MENU } from '../../discord/receive/offer-commands.js';
import { parseAs } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, shorten } from '../../spell/syntax/text.js';
import type { ValueType } from '../../spell/words/values.js';
import { type GetHouse, MANAGERS } from '../house.js';
import { type Draft, draftOffer, type Terms } from './draft.js';
import { Shown, saveOffer } from './saving.js';
import { cardOf, describeLoan, lineOf, termsOf } from './wording.js';

type Limit = Pick<Offer, 'roleId' | 'channelId'>;

interface Args {
  readonly ritual: string;
  readonly who?: Limit | undefined;
  readonly where?: Limit | undefined;
  readonly cooldown?: number | undefined;
  readonly as?: string | undefined;
  readonly max?: number | undefined;
}

const ritualName: ValueType<string> = {
  description: "one of this server's rituals",
  suggest: ({ cast }) => cast.setup.saved(RITUALS).keys(),
  parse(text, { cast }) {
    if (cast.setup.ritual(normalise(text))) return normalise(text);
    const name = code(shorten(text, 40));
    throw new Refusal(`This server has no ritual ${name}. Save it first: \`ritual NAME = SPELL\`.`);
  },
};

const limit: ValueType<Limit> = {
  description: 'a role or a channel',
  suggest: ({ guild }) => guild.roles.cache.map(({ name }) => name),
  async parse(text, call) {
    if (/^<?#|^here$/i.test(text) || call.guild.channels.cache.has(text))
      return { channelId: (await parseAs('channel', text, call)).id };
    const { id } = await parseAs('role', text, call);
    // Everyone has that role, so it limits nothing.
    return id === call.guild.id ? {} : { roleId: id };
  },
};

export const offersTome = (house: GetHouse) =>
  tome('offers', { description: "Rituals that members cast with a moderator's rights" }, (t) => {
    const shown = new Shown<Draft>();
    const kind = t.kind<Offer>('offers', {
      id: (offer) => offer.name,
      line: lineOf,
      card: cardOf,
      fields: {
        author: (offer) => offer.authorId,
        role: (offer) => offer.roleId,
        channel: (offer) => offer.channelId,
        saved: (offer) => new Date(offer.savedAt),
        trouble: (offer) => offer.trouble,
      },
    });

    t.chapter({ permission: 'none', kind }, (c) => {
      c.type('offers', {
        description: 'The rituals that are offered to you here. With Manage Server, all of them',
        examples: ['offers'],
        get: ({ cast }) => visibleOffers(cast),
      });
      c.filter('by', {
        description: "Offers that lend this member's rights",
        examples: ['offers by:me'],
        value: 'member',
        test: (offer, { value }) => offer.authorId === value.id,
      });
    });

    t.chapter({ ...MANAGERS, kind }, (c) => {
      c.action('offer', {
        description:
          'Lets members cast a ritual with your rights: typed, by a button, or with `as:app` by right click',
        examples: ['offer red', 'offer report as:app cooldown:1m', 'offer hush @Helpers #general'],
        synonyms: ['lend', 'selfrole'],
        done: 'Saved an offer',
        params: {
          ritual: { value: ritualName },
          who: { value: limit, optional: true },
          where: { value: limit, optional: true },
          cooldown: { value: 'duration', named: true, optional: true },
          as: { value: ['app'], named: true, optional: true },
          max: { value: 'duration', named: true, optional: true },
        },
        async check({ cast, args }) {
          const { offer } = shown.keep(cast, await draftOffer(cast, termsIn(args)));
          if (args.max && !offer.longest) return `${code(offer.name)} takes no duration to limit.`;
          return offer.isApp && whyNotInMenu(cast, offer);
        },
        asks: ({ cast }) => describeLoan(shown.in(cast)),
        async run(_, { cast }) {
          const { offer } = shown.in(cast);
          await saveOffer(house().services, cast, offer);
          const { prefix } = cast.setup;
          return [
            `Saved the offer ${offer.name}, ${termsOf(offer)}. Members cast it as ${code(prefix + usageOfOffer(offer))}.`,
            `-# ${code(`buttons:${offer.name}`)} after \`say:\` makes a button of it. ${code(`${prefix}offers name:${offer.name} delete`)} withdraws it.`,
          ].join('\n');
        },
      });
      c.action('delete', {
        description: 'Withdraws offers. Their rituals stay',
        examples: ['offers name:red delete'],
        synonyms: ['withdraw', 'unoffer'],
        done: 'Withdrew',
        repeatable: true,
        apply: ({ name }, { cast }) =>
          house().services.store.entries.delete(cast.serverId, OFFERS, name),
      });
    });
  });

function termsIn({ ritual, who, where, cooldown, as, max }: Args): Terms {
  if (who && where && Boolean(who.channelId) === Boolean(where.channelId))
    throw new Refusal('An offer names at most one role and one channel.');
  return { name: ritual, ...who, ...where, cooldown, isApp: as ? true : undefined, longest: max };
}

function visibleOffers({ setup, server }: Cast): Offer[] {
  const all = allOffers(setup);
  if (server.caster.lacks(['ManageGuild']).length === 0) return all;
  return all.filter((it) => !whyClosed(it, server)).map((it) => ({ ...it, trouble: undefined }));
}

function whyNotInMenu({ setup }: Cast, offer: Offer): string | false {
  const menus = offer.subjects.filter((kind) => kind in MENUS);
  if (menus.length === 0)
    return 'A right click points at a message or a member, so the ritual must use `this`.';
  const others = allOffers(setup).filter(({ isApp, name }) => isApp && name !== offer.name);
  const full = menus.find(
    (kind) => others.filter(({ subjects }) => subjects.includes(kind)).length >= MOST_IN_MENU,
  );
  return full !== undefined && `Discord's menu for ${full} holds at most ${MOST_IN_MENU} commands.`;
}
