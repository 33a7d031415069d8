import {
  type ActionCall,
  type Card,
  escapeText,
  type FieldValue,
  type ItemCard,
  type Kind,
  timestamp,
} from 'arcana-bot';
import { isAgeRestricted } from './channels.js';
import { columnsOf, destinationOf, startOf } from './columns.js';

const LONGEST_VALUE = 300;
const [GREEN, AMBER, RED] = [0x3ba55d, 0xf0b232, 0xed4245];
/** So that a log can be skimmed. */
const EVENT_COLORS = new Map([
  ['join', GREEN],
  ['edit', AMBER],
  ['delete', RED],
  ['leave', RED],
]);

/** A field's value as markdown. */
function shown(value: FieldValue): string {
  if (value instanceof Date) return timestamp(value.getTime());
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return value.toLocaleString('en');
  return escapeText(startOf(value ?? '', LONGEST_VALUE));
}

const headingOf = (field: string) =>
  field.replaceAll('-', ' ').replace(/^./, (it) => it.toUpperCase());

/** What is written in an age-restricted channel is shown only in another such. */
function isForAdults(item: unknown, call: ActionCall): boolean {
  const { kind, guild } = call;
  const from = kind.written && guild?.channels.cache.get(kind.channel?.(item) ?? '');
  const to = guild?.channels.cache.get(destinationOf(call));
  return Boolean(from && isAgeRestricted(from) && !(to && isAgeRestricted(to)));
}

export async function cardsOf(items: readonly unknown[], call: ActionCall): Promise<Card[]> {
  const { kind } = call;
  const owns: ItemCard[] = [];
  for (const item of items) owns.push(await ownCard(item, call));
  const isAdded = (name: string) =>
    kind.card ? !Object.hasOwn(kind.fields, name) : name !== 'name' && name !== 'mention';
  const lacks = ({ facts = {} }: ItemCard, name: string) => !(headingOf(name) in facts);
  const isWanted = (name: string) => isAdded(name) && owns.some((own) => lacks(own, name));
  const columns = await columnsOf(items, call, isWanted);
  return owns.map((own, at) => {
    if (isForAdults(items[at], call)) return own;
    const facts = { ...own.facts };
    for (const [name, { [at]: value }] of columns) {
      if (lacks(own, name) && isWorthAdding(value, own, kind))
        facts[headingOf(name)] = shown(value);
    }
    return laidOut(withEvent({ ...own, facts }, items[at], call));
  });
}

async function ownCard(item: unknown, call: ActionCall): Promise<ItemCard> {
  const { kind } = call;
  const title = escapeText(startOf(kind.label(item), 100));
  if (isForAdults(item, call))
    return { title, description: `It is in <#${kind.channel?.(item)}>, which is age-restricted.` };
  const card = await kind.card?.(item, call, destinationOf(call));
  return card ?? { title, description: kind.line?.(item) };
}

/** In a ward, the card of `this` also says what has happened to it. */
function withEvent(card: ItemCard, item: unknown, { event, kind }: ActionCall): ItemCard {
  // An event that is named after its kind says only that the item is new.
  if (!event || event.subject !== item || (event.name === kind.singular && !event.headline))
    return card;
  const { name, headline, actorId, before, after } = event;
  const actor = `<@${actorId}>`;
  const isNamed = card.description?.startsWith(actor) || card.facts?.Author === actor;
  // The card of something written keeps its spoilers covered, which these texts do not.
  const change = !kind.written && before !== after;
  return {
    ...card,
    author: { name: startOf(headline ?? headingOf(name), 100) },
    color: EVENT_COLORS.get(name) ?? card.color,
    facts: {
      Before: change && (shown(before) || 'none'),
      After: change && (shown(after) || 'none'),
      By: Boolean(actorId) && !isNamed && actor,
      ...card.facts,
    },
  };
}

function isWorthAdding(
  value: FieldValue,
  { title, description = '' }: ItemCard,
  kind: Kind,
): boolean {
  // The card of something written keeps its spoilers covered, which its fields do not.
  if (typeof value === 'string' && kind.written) return false;
  if (value === null || value === undefined) return false;
  if (kind.card) return Boolean(value);
  if (typeof value !== 'string' && !(value instanceof Date)) return true;
  const spellings = [shown(value), String(value)].filter(({ length }) => length > 2);
  return shown(value) !== title && !spellings.some((text) => description.includes(text));
}

/** A phone gives each of an embed's fields two lines, so the facts go in its description. */
function laidOut({ facts = {}, ...card }: ItemCard): Card {
  const lines = Object.entries(facts).flatMap(([name, value]) =>
    value ? `**${name}:** ${value}` : [],
  );
  return {
    ...card,
    description: [card.description, ...lines].filter(Boolean).join('\n') || undefined,
  };
}
