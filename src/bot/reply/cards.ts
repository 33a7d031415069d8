import { escapeText, timestamp } from '../../spell/syntax/text.js';
import type { Card } from '../../spell/words/card.js';

const MOST_IN_MESSAGE = 10;
const MOST_FIELDS = 25;
const LONGEST_TOGETHER = 6000;

/** Each text of the card, with the most that Discord takes of it. */
function textsOf({ title, description, author, footer, fields = [] }: Card): [string, number][] {
  return [
    [title ?? '', 256],
    [description ?? '', 4096],
    [author?.name ?? '', 256],
    [footer?.text ?? '', 2048],
    ...fields.flatMap(({ name, value }): [string, number][] => [
      [name, 256],
      [value, 1024],
    ]),
  ];
}

function lengthOf(card: Card): number {
  return textsOf(card).reduce((sum, [text]) => sum + text.length, 0);
}

export function fitsDiscord(card: Card): boolean {
  return (
    (card.fields?.length ?? 0) <= MOST_FIELDS &&
    lengthOf(card) <= LONGEST_TOGETHER &&
    textsOf(card).every(([text, most]) => text.length <= most)
  );
}

/** As many to a message as it holds. */
export function inMessages(cards: readonly Card[]): Card[][] {
  const groups: Card[][] = [];
  let room = 0;
  for (const card of cards) {
    if (lengthOf(card) >= room || groups.at(-1)?.length === MOST_IN_MESSAGE) {
      groups.push([]);
      room = LONGEST_TOGETHER;
    }
    groups.at(-1)?.push(card);
    room -= lengthOf(card);
  }
  return groups;
}

/** What a card says, for where it cannot be drawn. */
export function cardAsText(card: Card): string {
  const { author, title, url, description, fields = [], image, footer } = card;
  const time = Date.parse(card.timestamp ?? '');
  const smallPrint = [footer && escapeText(footer.text), time && timestamp(time, 'f')].filter(
    Boolean,
  );
  return [
    author && escapeText(author.name),
    title && `**${title}**`,
    url && `<${url}>`,
    description,
    ...fields.map(({ name, value }) => `**${name}:**${value.includes('\n') ? '\n' : ' '}${value}`),
    image?.url.startsWith('http') && `<${image.url}>`,
    smallPrint.length > 0 && `-# ${smallPrint.join(' · ')}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** The card without the pictures whose files are not sent, or nothing if that was all of it. */
export function withPicturesOf(fileNames: readonly string[], card: Card): Card[] {
  const ifSent = (picture: Card['image']) => {
    const [, name] = /^attachment:\/\/(.*)/.exec(picture?.url ?? '') ?? [];
    return name === undefined || fileNames.includes(name) ? picture : undefined;
  };
  const left = { ...card, image: ifSent(card.image), thumbnail: ifSent(card.thumbnail) };
  return lengthOf(left) > 0 || left.image || left.thumbnail ? [left] : [];
}
