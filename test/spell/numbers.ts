import { Demon, tome } from 'arcana-bot';

/** A demon with every sort of word, and the list of those that have run. */
export function numbers() {
  const ran: string[] = [];
  const arithmetic = tome('arithmetic', (t) => {
    const kind = t.kind<number>('numbers', { id: String });
    const letters = t.kind<string>('letters', { id: String });
    t.type('digits', {
      kind,
      get() {
        ran.push('digits');
        return [1, 2, 3, 4, 5, 6];
      },
    });
    t.type('vowels', { kind: letters, get: async () => ['a', 'e'] });
    t.filter('even', { kind, test: (n) => n % 2 === 0 });
    t.filter('slowly-odd', { kind, test: async (n) => n % 2 === 1 });
    t.filter('over', { kind, value: 'number', test: (n, { value }) => n > value });
    t.filter('in', { kind, value: ['1', '2', '3'], test: (n, { value }) => n === Number(value) });
    t.selector('spelt', { kind, gives: letters, select: (all) => all.map((n) => 'abcdef'[n - 1]) });
    t.action('sum', { kind, answer: (all) => String(all.reduce((a, b) => a + b, 0)) });
    t.action('sum', { kind: letters, answer: (all) => all.join('') });
    for (const value of ['text', 'duration', 'date', 'count'] as const) {
      t.action(`echo-${value}`, { value, answer: (_, call) => String(call.value) });
    }
    t.filter('like', { value: 'pattern', test: (it, { value }) => value.test(String(it)) });
  });
  const plain = tome('plain', (t) => {
    t.selector('doubled', async (all) => all.map((n) => n * 2));
    t.action('show', (options, ...objects) => ({ options, objects }));
    t.refinement('loud', (options) => void Object.assign(options, { tone: 'loud' }));
    t.refinement('soft', async (options) => {
      await null;
      options.tone = 'soft';
    });
  });
  return { demon: new Demon().assimilate(arithmetic, plain), ran };
}
