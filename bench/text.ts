import { Client, Message } from 'discord.js';
import { Domains } from '../src/text/links.js';
import { Phrases } from '../src/text/phrases.js';
import { type Reading, readMessage } from '../src/text/reading.js';
import { Words } from '../src/text/words.js';
import { interleaved, show } from './figures.js';

const client = new Client({ intents: [], rest: { api: 'http://127.0.0.1:1' } });

/** discord.js makes messages only from events, and so its typings hide the constructor. */
const messageOf = (content: string): Message =>
  Reflect.construct(Message, [client, { id: '1', channel_id: '2', content }]);

let seed = 1;
function below(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

const madeUp = () =>
  String.fromCharCode(...Array.from({ length: 6 + below(5) }, () => 97 + below(26)));

/** What twenty filters ask of a message. Two of them have lists of this size. */
function filters(size: number): ((reading: Reading) => unknown)[] {
  const forms = [madeUp, madeUp, () => `*${madeUp()}*`, () => `${madeUp()} ${madeUp()}`];
  const list = new Words(Array.from({ length: size }, (_, at) => forms[at % 4]?.() ?? ''));
  const domains = new Domains(Array.from({ length: size }, () => `${madeUp()}.example`));
  const some = (count: number) => Array.from({ length: count }, madeUp);
  return [
    (it) => list.foundIn(it),
    (it) => it.links.some((link) => domains.has(link)),
    ...some(6)
      .map((value) => new Phrases([value]))
      .map((phrase) => (it: Reading) => phrase.foundIn(it)),
    ...some(5)
      .map((value) => new Words([value]))
      .map((word) => (it: Reading) => word.foundIn(it)),
    (it) => it.startsWith('!'),
    (it) => it.invitations.length,
    (it) => it.media.length,
    (it) => it.length,
    (it) => it.emoji,
    (it) => it.caps,
    (it) => it.mentionedUsers.length,
  ];
}

const CHATTER = {
  plain: 'Has anyone tried the new map yet, or should we wait for the weekend',
  'with markup and a link': 'This is **really** good: https://site.example/news/2024 have a look',
  'with an emoji': 'Has anyone tried the new map yet, or should we wait for the weekend 😀',
  Russian: 'Кто-нибудь уже пробовал новую карту, или подождём до выходных',
};

const HOSTILE = [
  ...'*_~|`\\[]()<>#-@:/.%\n \'"a1Iс大당😀🇦ﷺ\u200b\u200d\u0301\u0316\uff9e\u0f73',
  ...[
    '**',
    '__',
    '||',
    '```',
    '[](',
    '](',
    '> ',
    '<@1>',
    'https://',
    'www.',
    'discord',
    '.gg/',
    'a ',
    'xn--',
  ],
];

function* hostileTexts(): Iterable<string> {
  const bit = () => HOSTILE[below(HOSTILE.length)] ?? '';
  const filled = (start: string, unit: string) => (start + unit.repeat(4000)).slice(0, 4000);
  for (const unit of HOSTILE) {
    for (const start of ['', 'a', '*', '_', '```', '[a](', 'https://', 'discord.gg/'])
      yield filled(start, unit);
    yield `${filled('https://a', unit).slice(0, -2)}b)`;
  }
  for (let count = 0; count < 600; count++)
    yield filled(bit(), Array.from({ length: 2 + below(4) }, bit).join(''));
  for (let count = 0; count < 50; count++)
    yield Array.from({ length: 4000 }, bit).join('').slice(0, 4000);
  yield `https://${Array.from({ length: 3990 }, (_, at) => String.fromCharCode(0x4e00 + at)).join('')}`;
}

function millisecondsFor(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export async function text(): Promise<void> {
  const [short, long] = [filters(20), filters(20_000)];
  for (const [name, content] of Object.entries(CHATTER)) {
    const [few, many] = await interleaved([short, long], 9, async (all) => {
      const messages = Array.from({ length: 2000 }, (_, at) => messageOf(`${content} ${at}`));
      const taken = millisecondsFor(() => {
        for (const message of messages) for (const filter of all) filter(readMessage(message));
      });
      return (taken * 1000) / messages.length;
    });
    show(`20 filters, a message: ${name}`, few, 'µs');
    show('The same, with lists of 20,000', many, 'µs', few);
  }

  const everything = [...long, (it: Reading) => [it.text, it.key, it.matchable, it.excerpt(2000)]];
  let worst = { taken: 0, content: '' };
  for (const content of hostileTexts()) {
    const read = () => {
      const reading = readMessage(messageOf(content));
      for (const filter of everything) filter(reading);
    };
    // The better of two tries leaves out pauses that the text did not cause.
    const taken = Math.min(millisecondsFor(read), millisecondsFor(read));
    if (taken > worst.taken) worst = { taken, content };
  }
  show(
    `Slowest of 4,000 characters: ${JSON.stringify(worst.content.slice(0, 14))}`,
    worst.taken,
    'ms',
  );
}
