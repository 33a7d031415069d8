import { type SpellObject, usesIn } from '../../spell/read/spell.js';
import { escapeText, shorten, timestamp } from '../../spell/syntax/text.js';
import { type FieldValue, type Kind, THINGS, timeOf } from '../../spell/words/kind.js';
import type { MessageLike } from '../../text/message.js';
import { readMessage } from '../../text/reading.js';
import { findItems, type WordHost } from '../model/cast-facts.js';
import type { Shown } from '../model/task.js';
import { COUNT, isOfEvent, type Place, type Scene } from './find.js';

const MOST_VALUES = 20;
const DISCORD_MARK = /^(<(@&?|#)\d+>|https:\/\/discord\.com\/channels\/[\d/]+)$/;
/** These fields of a message say where it is and whose, but nothing of what it says. */
const OUTWARD = ['id', 'author', 'author-id', 'channel', 'link'];
const WORDING = ['text', 'content'];

/** What one place holds in one cast. */
export interface Filling {
  /** The messages, or parts of them, that it shows. */
  readonly shows: readonly Shown[];
  /** At most so long: as markdown that shows it as it is, or else plain. */
  text(length: number, isPlain: boolean): string;
}

export async function fillingOf(
  place: Place,
  items: readonly unknown[],
  scene: Scene,
): Promise<Filling> {
  const { host, event } = scene;
  const kind = place.kind ?? host.vocabulary.kindOf(items[0]) ?? THINGS;
  const { field, type } = place;
  const some = items.slice(0, MOST_VALUES);
  const shown = (values: readonly unknown[]) =>
    kind.written && !OUTWARD.includes(field) && values.some((it) => typeof it === 'string')
      ? some.map((item) => ({ item, kind }))
      : [];

  if (field === COUNT) return written(host, [items.length]);
  if (items.length === 0) return written(host, [type === 'actor' ? 'someone' : null]);
  if (isOfEvent(place, scene)) {
    const value = event?.[field as 'before' | 'after'];
    const message = kind.written && value && (field === 'before' ? event?.earlier : items[0]);
    return { ...written(host, [value], message ? [message] : []), shows: shown([value]) };
  }
  const { fields } = host.contextOf('');
  if (place.ofMembers) {
    const members = await membersBehind(host, kind, some);
    const values = await fields.values(host.vocabulary.kind('members') as Kind, field, members);
    return written(host, values, [], items.length - some.length);
  }
  const values = await fields.values(kind, field, some);
  const messages = kind.name === 'messages' && WORDING.includes(field) ? some : [];
  const filling = written(host, values, messages, items.length - some.length, field);
  return { ...filling, shows: shown(values) };
}

/** When the first of a set that was picked with `within:` will have dropped out of it. */
export function endOfWindow(
  host: WordHost,
  object: SpellObject,
  items: readonly unknown[],
): Filling {
  const window = usesIn(object).find(({ definition }) => definition.spec.recent)?.values[0];
  const [first] = items;
  const time = first === undefined ? undefined : timeOf(first, object.kind ?? THINGS);
  return written(host, [time && typeof window === 'number' ? new Date(time + window) : null]);
}

async function membersBehind(host: WordHost, kind: Kind, items: readonly unknown[]) {
  if (kind.name === 'messages') {
    const ids = items.map((item) => String(kind.fields['author-id']?.(item)));
    return findItems(host, host.vocabulary.kind('members'), [...new Set(ids)]);
  }
  const members = new Set<unknown>();
  for (const item of items) members.add(await kind.standsFor?.of(item, host.contextOf('')));
  members.delete(undefined);
  return [...members];
}

/** `messages` hold the values, and know which parts of them are under a spoiler. */
function written(
  host: WordHost,
  values: readonly FieldValue[],
  messages: readonly unknown[] = [],
  leftOut = 0,
  field = 'mention',
): Filling {
  const more = leftOut > 0 ? ` and ${leftOut} more` : '';
  const mayBeMark = field === 'mention' || field === 'link';
  return {
    shows: [],
    text(length, isPlain) {
      const share = Math.max(8, Math.floor((length - more.length) / values.length) - 2);
      const texts = values.map((value, at): string => {
        if (value === null || value === undefined) return '';
        if (value instanceof Date) return isPlain ? dateIn(host, value) : timestamp(+value);
        if (typeof value !== 'string')
          return typeof value === 'number' ? String(value) : value ? 'yes' : 'no';
        if (isPlain) return shorten(value, share);
        if (mayBeMark && DISCORD_MARK.test(value)) return value;
        const message = messages[at] as MessageLike | undefined;
        return (message && readMessage(message).excerpt(share)) || escapedWithin(value, share);
      });
      return [...new Set(texts)].filter(Boolean).join(', ') + more;
    },
  };
}

function escapedWithin(text: string, length: number): string {
  const escaped = escapeText(shorten(text, length));
  return escaped.length <= length ? escaped : escapeText(shorten(text, Math.floor(length / 2)));
}

function dateIn({ setup }: WordHost, date: Date): string {
  const style = { dateStyle: 'short', timeStyle: 'short', timeZone: setup.timezone } as const;
  return date.toLocaleString('sv', style);
}
