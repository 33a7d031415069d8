import { type Offer, usageOfOffer } from '../../bot/model/offer.js';
import { namesOf } from '../../bot/permit/rights.js';
import { code, codeWithMentions, listed, timestamp } from '../../spell/syntax/text.js';
import type { ItemCard } from '../../spell/words/card.js';
import { formatDuration } from '../../time/duration.js';
import type { Draft } from './draft.js';

const SINGULARS: Record<string, string> = {
  messages: 'a message',
  members: 'a member',
  threads: 'a thread',
};

export function termsOf({ roleId, channelId, cooldown, isApp }: Offer): string {
  return [
    roleId ? `to <@&${roleId}>` : 'to everyone',
    channelId && `in <#${channelId}> and all within it`,
    cooldown && `once in ${formatDuration(cooldown)}`,
    isApp && 'also by right click',
  ]
    .filter(Boolean)
    .join(', ');
}

function ritualsOf({ shown }: Offer): string[] {
  return Object.entries(shown).map(([name, wording]) => codeWithMentions(`${name} ${wording}`));
}

/** All that the offer will do, for the offerer to confirm. */
export function describeLoan({ offer, lends }: Draft): string {
  const { params, longest = 0, subjects, powers } = offer;
  const choices = params.map(({ name, isDuration }) =>
    isDuration
      ? `${code(`$${name}`)}, a duration of at most ${formatDuration(longest)}`
      : `${code(`$${name}`)}, any text`,
  );
  if (subjects.length > 0) {
    const kinds = subjects.map((kind) => SINGULARS[kind] ?? kind);
    choices.push(`\`this\`, ${listed(kinds, 'or')}`);
  }
  const lent = lends.filter((it) => it !== 'none');
  return [
    `This offers ${code(offer.name)} ${termsOf(offer)}, **with your rights**:`,
    ...ritualsOf(offer).map((it) => `> ${it}`),
    lent.length > 0 && `It lends your ${namesOf(lent)}.`,
    choices.length > 0 && `The member chooses ${choices.join('; ')}.`,
    powers.length > 0 && `**It gives a role with ${namesOf(powers)}.**`,
  ]
    .filter(Boolean)
    .join('\n');
}

export function lineOf(offer: Offer): string {
  const { authorId, trouble } = offer;
  const parts = [`${code(usageOfOffer(offer))} ${termsOf(offer)}`, `by <@${authorId}>`];
  if (trouble) parts.push(`**last refused**: ${trouble.replaceAll('\n', ' ')}`);
  return parts.join(' · ');
}

export function cardOf(offer: Offer): ItemCard {
  return {
    title: usageOfOffer(offer),
    description: ritualsOf(offer).join('\n'),
    facts: {
      Offered: termsOf(offer),
      As: `<@${offer.authorId}>`,
      Saved: timestamp(offer.savedAt),
      'Last refused': offer.trouble,
    },
  };
}
