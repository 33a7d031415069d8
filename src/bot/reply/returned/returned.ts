import { TomeError } from '../../../spell/syntax/errors.js';
import { nearestOf } from '../../../spell/syntax/spelling.js';
import { code } from '../../../spell/syntax/text.js';
import type { Card } from '../../../spell/words/card.js';
import { type Answer, isBlank } from '../../model/answer.js';
import type { Attachment } from '../../model/outlet.js';
import type { Task } from '../../model/task.js';
import { checkControls } from './control-checks.js';
import { type Loose, listIn, withOnly } from './shapes.js';

const PARTS = ['text', 'embeds', 'files', 'buttons', 'menus', 'components', 'private'];
/** `content` is what discord.js calls the text. */
const KEYS = [...PARTS, 'content', 'topics'];
const CARD_KEYS =
  'title url description color fields author footer thumbnail image timestamp type provider video flags'.split(
    ' ',
  );

const read = new WeakMap<Task, { result: object; answer: Answer | undefined }>();

/** What an action returned, if that is something to show. It never throws, as changes may stand. */
export function answerOf(task: Task): Answer | undefined {
  const { result } = task;
  if (typeof result === 'number' || typeof result === 'bigint') return { text: String(result) };
  if (typeof result === 'string') return result.trim() === '' ? undefined : { text: result };
  if (typeof result !== 'object' || result === null) return undefined;
  if (read.get(task)?.result !== result) read.set(task, { result, answer: shown(task, result) });
  return read.get(task)?.answer;
}

function shown(task: Task, result: object): Answer | undefined {
  const { word, spec, declaredAt } = task.definition;
  if (!isMeantToShow(result as Loose, spec.answer !== undefined)) return undefined;
  try {
    const answer = readAnswer(result as Loose);
    return isBlank(answer) ? undefined : answer;
  } catch (error) {
    const err = new TomeError((error as Error).message, declaredAt);
    task.call().logger.error({ err, word }, 'A word returned what cannot be shown');
    return { text: `I cannot show what ${code(word)} returned. For its author: ${err.message}` };
  }
}

/** An arrow function returns whatever its last request did, such as a message that it has sent. */
function isMeantToShow(result: Loose, mustAnswer: boolean): boolean {
  if (typeof result.text === 'string' || isCardBuilder(result)) return true;
  if (mustAnswer) return !('client' in result);
  const keys = Object.keys(result);
  return keys.length > 0 && keys.every((key) => KEYS.includes(key));
}

function isCardBuilder(result: Loose): boolean {
  return typeof result.addFields === 'function';
}

function readAnswer(result: Loose): Answer {
  if (isCardBuilder(result)) return { text: '', embeds: [cardIn(result)] };
  const text = result.text ?? result.content ?? '';
  if (Array.isArray(result) || result instanceof Map || typeof text !== 'string')
    throw new TomeError(`Return a string, or an object with any of: ${PARTS.join(', ')}.`);
  // Beside a text, an object may hold other things, unless one looks like a slip.
  const isSlip = (key: string) => key.length > 3 && nearestOf(key, KEYS).length > 0;
  const keys = Object.keys(result).filter((key) => result.text === undefined || isSlip(key));
  withOnly(KEYS, 'An answer', Object.fromEntries(keys.map((key) => [key, result[key]])));
  const answer = {
    text: text.trim() === '' ? '' : text,
    embeds: listIn(result, 'embeds').map(cardIn),
    files: listIn(result, 'files').map(fileIn),
    buttons: listIn(result, 'buttons'),
    menus: listIn(result, 'menus'),
    components: listIn(result, 'components').map(built),
    private: result.private === true,
    topics: result.topics,
  };
  checkControls(answer);
  return answer as unknown as Answer;
}

/** What a builder of discord.js has built, or else the object itself. */
function built(given: Loose): Loose {
  return typeof given.toJSON === 'function' ? given.toJSON() : given;
}

function cardIn(given: Loose): Card {
  const card = withOnly(CARD_KEYS, 'An embed', built(given)) as Card;
  const { title, description, author, footer, image, thumbnail } = card;
  const fields = listIn(card as Loose, 'fields');
  const texts = [
    title ?? '',
    description ?? '',
    author ? author.name : '',
    footer ? footer.text : '',
    ...[image, thumbnail].map((picture) => (picture ? picture.url : '')),
    ...fields.flatMap(({ name, value }) => [name, value]),
  ];
  if (texts.some((text) => typeof text !== 'string'))
    throw new TomeError('An embed is as Discord takes it, and each of its texts is a string.');
  if (texts.every((text) => text === '')) throw new TomeError('An embed must show something.');
  return { ...card, fields: card.fields ?? undefined };
}

/** A string in `attachment` would be a path or an address, which is never opened. */
function fileIn({ name, data, attachment }: Loose): Attachment {
  const content = attachment instanceof Uint8Array ? attachment : data;
  if (typeof name === 'string' && (typeof content === 'string' || content instanceof Uint8Array))
    return { name, data: content };
  throw new TomeError('A file is { name, data }, with a string or a Buffer as its data.');
}
