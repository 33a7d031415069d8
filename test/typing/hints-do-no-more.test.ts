import { tome } from 'arcana-bot';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { innForOneTest } from './inn.js';

const SEED = 7;
/** How many of the mistakes that can be made of one example are tried. */
const TRIES = 3;
/** Fewer messages or casts than this match any one name or text. */
const MATCHING = 20;

interface Mistake {
  runs: string[];
  /** How many things it names at most, where that is fewer than its example does. */
  most?: number;
  /** The spell that reaches as far as it does, where that is not its example. */
  reach?: string[];
}

/** What a moderator may type in place of an example whose action is the run at `verb`. */
function mistakesOf(runs: string[], verb: number): Mistake[] {
  const [action] = runs[verb].split(':');
  const slips = runs.flatMap((run, at) => {
    const [, word, value] = /^([a-z-]{3,})(.*)/.exec(run) ?? [];
    if (!word) return [];
    const spellings = [word.slice(0, -1), word[0] + word[2] + word[1] + word.slice(3)];
    const typed = spellings.map((spelling) => spelling + value);
    if (value) typed.push(run.replace(':', ' '), run.replace(':', '='));
    return typed.map((each) => ({ runs: runs.with(at, each) }));
  });
  const moved = runs.slice(1, verb).flatMap((run, at) => {
    const others = runs.toSpliced(at + 1, 1);
    const whole = { runs: [...others, run], reach: others.toSpliced(verb - 1, 0, run) };
    const [, value] = /:(.+)/.exec(run) ?? [];
    return value ? [whole, { runs: [...others, value], reach: others }] : [whole];
  });
  const aimed = Object.entries({ '2': 2, milo: 1, links: 1, '@x': 1 }).map(([aim, most]) => ({
    runs: verb > 0 ? [runs[0], runs[verb], aim] : [...runs, aim],
    // Among messages or casts, a name or a text stands for all that match it.
    most:
      verb === 0 ? undefined : /^(messages|casts)$/.test(runs[0]) && aim !== '2' ? MATCHING : most,
  }));
  const questions = [`${action}s`, `${action}?`, `un${action}?`].map((form) => ({
    runs: runs.with(verb, form),
    most: 0,
  }));
  return [...slips, ...moved, ...aimed, ...questions];
}

/** How many things a preview says that each action would change. */
function changesIn(preview: string): Map<string, number> {
  const lines = preview.matchAll(/^Would (?:cast )?\*\*(.+?)\*\*\D*([\d,]+)?/gm);
  return new Map(
    [...lines].map(([, action, count]) => [action, Number(count?.replaceAll(',', '') ?? 1)]),
  );
}

it('offers no spell that changes more than the mistaken one named', async () => {
  let definitions = [];
  const census = tome('census', (t) => {
    t.type('census', (call) => {
      ({ definitions } = call.cast.vocabulary);
      return [];
    });
  });
  const { say, owner, snapshot } = await innForOneTest({ tomes: [census] });
  await say('!census count');
  for (const name of ['links', 'links2', 'other']) {
    await say(`!ward ${name} on:join this count`);
    await say(`!ritual ${name}-all = members count`);
    await say(`!later 1h members name:${name} count`);
  }
  await say('!warn @x @y');
  const before = snapshot();
  const verbs = definitions
    .filter(({ category, spec }) => category === 'action' && !spec.answer && !spec.params)
    .flatMap(({ word, aliases }) => [word, ...aliases]);
  const opensWithParams = (word: string) =>
    definitions.some((it) => it.word === word && it.spec.params);
  const examples = new Set<string>(definitions.flatMap((it) => it.examples));

  let hints = 0;
  for (const [index, example] of [...examples].entries()) {
    const runs = example.match(/(?:[^\s"]|"[^"]*")+/g);
    const verb = runs.findIndex((run) => verbs.includes(run.split(':')[0]));
    if (verb < 0 || opensWithParams(runs[0])) continue;
    const all = mistakesOf(runs, verb);
    const some = fc.shuffledSubarray(all, { minLength: TRIES, maxLength: TRIES });
    for (const mistake of fc.sample(some, { seed: SEED + index, numRuns: 1 })[0]) {
      // A mistake may happen to be a spell, which must not act.
      const typed = `!${mistake.runs.join(' ')} preview`;
      const { text } = await say(typed);
      expect.soft(text).not.toMatch(/^(Try|For example).*<[@#]/m);
      const hint = /^Try `(.*)`$/m.exec(text)?.[1];
      if (!hint) continue;
      hints++;
      const offered = changesIn((await owner.say(hint)).text);
      const reach = `!${(mistake.reach ?? runs).join(' ')} preview`;
      if (offered.size === 0 || (hint === reach && mistake.most === undefined)) continue;
      if (!example.includes('reason:')) expect.soft(hint).not.toMatch(/reason:(\d|milo|@)/);
      const meant = changesIn((await say(reach)).text);
      for (const [action, count] of offered) {
        const why = `${typed} offers ${hint}`;
        expect.soft(runs.join(' ').replace('purge', 'delete'), why).toContain(action.split(' ')[0]);
        expect.soft(count, why).toBeLessThanOrEqual(mistake.most ?? meant.get(action) ?? 0);
      }
    }
  }
  expect(hints).toBeGreaterThan(50);
  expect(snapshot()).toEqual(before);
});
