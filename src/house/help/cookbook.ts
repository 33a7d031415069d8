import { readFileSync } from 'node:fs';
import { stemsOf } from '../../spell/syntax/spelling.js';
import { code, fold } from '../../spell/syntax/text.js';

/** The manual's page is the only list of recipes, and ships with the package. */
const PAGE = new URL('../../../docs/cookbook.md', import.meta.url);
const ROW = /^\| \d+ \| (?<job>.+?)(?: <!-- (?<tags>.*?) -->)? \| (?<cell>`.+`) \|$/;
const SPELL = /(`+) ?!(.+?) ?\1(?!`)/g;
const FILLERS = new Set(
  'a an the to of for in on with my our how do i can and or who that is'.split(' '),
);
const MOST_FOUND = 8;

export interface Recipe {
  readonly section: string;
  readonly job: string;
  /** The words in the row's comment, by which a moderator would ask for it. */
  readonly tags: string;
  /** Without the prefix. */
  readonly spells: readonly string[];
}

interface Cookbook {
  /** The topics that the page's opening names, as in `!help raid`. */
  readonly featured: readonly string[];
  readonly recipes: readonly Recipe[];
}

let parsed: Cookbook | undefined;

export function cookbook(): Cookbook {
  parsed ??= parse(readFileSync(PAGE, 'utf8'));
  return parsed;
}

function parse(page: string): Cookbook {
  const [opening = '', ...sections] = page.split(/^## /m);
  const recipes = sections.flatMap((text) => {
    const [section = '', ...lines] = text.split(/\r?\n/);
    return lines.flatMap((line) => {
      const { job, tags = '', cell = '' } = ROW.exec(line)?.groups ?? {};
      const spells = [...cell.matchAll(SPELL)].map(([, , spell = '']) =>
        spell.replaceAll('\\|', '|'),
      );
      return job ? { section, job, tags, spells } : [];
    });
  });
  const featured = [...opening.matchAll(/`!help ([a-z]+)`/g)].map(([, topic = '']) => topic);
  return { featured, recipes };
}

const wordsIn = (text: string): string[] => fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
const formsOf = (word: string): string[] => [word, ...stemsOf(word)];

function mentions(text: string, word: string): boolean {
  const forms = formsOf(word);
  return wordsIn(text)
    .flatMap(formsOf)
    .some((form) => forms.includes(form));
}

/** The recipes that are filed under this word. */
export function recipesTagged(word: string): Recipe[] {
  return cookbook().recipes.filter(({ tags }) => mentions(tags, word));
}

/** A section by its name, or else the recipes that have most of the words, the best first. */
export function recipesFor(question: string): Recipe[] {
  const { recipes } = cookbook();
  const named = recipes.filter(({ section }) => fold(section) === question);
  if (named.length > 0) return named;
  const words = wordsIn(question)
    .filter((word) => !FILLERS.has(word))
    .slice(0, 12);
  const scored = recipes.map((recipe) => {
    const { tags, job, section, spells } = recipe;
    const places = [spells.join(' '), section, job, tags];
    const hits = words.map((word) => places.findLastIndex((text) => mentions(text, word)) + 1);
    const found = hits.filter(Boolean).length;
    return { recipe, found, score: hits.reduce((sum, hit) => sum + hit, 0) };
  });
  return scored
    .filter(({ found }) => found > 0 && found >= words.length / 2)
    .sort((a, b) => b.found - a.found || b.score - a.score)
    .slice(0, MOST_FOUND)
    .map(({ recipe }) => recipe);
}

export function describeRecipes(recipes: readonly Recipe[], prefix: string): string[] {
  if (recipes.length === 0) return [];
  return [
    ...recipes.flatMap(({ job, spells }) => [job, ...spells.map((it) => code(prefix + it)), '']),
    '-# Put in your own members, roles and channels. End with `preview` to try one safely.',
  ];
}
