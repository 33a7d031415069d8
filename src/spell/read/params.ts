import { isTimeWord } from '../../time/phrases.js';
import { SpellError } from '../syntax/errors.js';
import { isMention, nameOf, type Part } from '../syntax/scanner.js';
import { code, exampleOf } from '../syntax/text.js';
import type { Param } from '../words/action-spec.js';
import type { Definition } from '../words/definition.js';
import type { Token } from './spell.js';
import type { TokenWriter } from './token-writer.js';

/** How an action with positional values is typed: `ward NAME on:EVENT SPELL`. */
export function usageOf({ word, spec }: Definition): string {
  const places = Object.entries(spec.params ?? {}).map(([name, param]) => {
    const place = param.named ? `${name}:…` : name.toUpperCase();
    return param.optional ? `[${place}]` : place;
  });
  return [word, ...places].join(' ');
}

/** Reads the positional values that follow an action such as `ward` or `config`. */
export function readParams(reader: TokenWriter, token: Token, definition: Definition): void {
  const { scanner } = reader;
  const params = Object.entries(definition.spec.params ?? {});
  const args: Record<string, readonly Part[]> = {};
  token.args = args;
  scanner.colon();

  const readNamed = (): void => {
    for (;;) {
      const run = scanner.peek();
      const [name] = params.find(([key, { named }]) => named && key === nameOf(run)) ?? [];
      if (!name || name in args || !/[:：]/.test(run)) return;
      scanner.name();
      scanner.colon();
      scanner.more();
      args[name] = scanner.parts();
    }
  };

  for (const [index, [name, param]] of params.entries()) {
    readNamed();
    if (param.named || !scanner.more()) continue;
    const isOpenFirst = index === 0 && !Array.isArray(param.value);
    if (param.optional && !param.rest && endsValues(reader, isOpenFirst)) break;
    args[name] = param.rest ? readRest(reader, param) : readOne(reader, param);
  }
  readNamed();

  const [missing] = params.find(([name, { optional }]) => !optional && !(name in args)) ?? [];
  if (missing) {
    const message = `This is incomplete. It goes ${code(usageOf(definition))}.`;
    throw new SpellError('value', token, message, exampleOf(definition));
  }
}

/** The first value may name a refinement, as in `grimoire preview`. */
function endsValues({ scanner, dialect }: TokenWriter, first: boolean): boolean {
  const run = scanner.peek();
  const isRefinement = dialect.vocabulary.lookUp(nameOf(run))[0]?.category === 'refinement';
  return first ? isRefinement && /[:：]./.test(run) : isRefinement || nameOf(run) === 'then';
}

/** A phrase is a time that needs no quotes, as in `every friday 17:00 …`. */
function readOne(reader: TokenWriter, { phrase }: Param): Part[] {
  const { scanner } = reader;
  const start = scanner.at;
  const parts = scanner.parts();
  if (!phrase || parts[0]?.quoted) return parts;
  const goesOn = (run: string) => isTimeWord(run) && !reader.knows(run) && !isMention(run);
  let end = scanner.at;
  while (goesOn(scanner.peek())) {
    scanner.take();
    end = scanner.at;
  }
  return [{ text: scanner.text.slice(start, end), quoted: true }];
}

/** A closing `preview` is left to be read as a word, unless the text is taken verbatim. */
function readRest({ scanner, dialect }: TokenWriter, { verbatim }: Param): Part[] {
  const start = scanner.at;
  const rest = scanner.rest().trimEnd();
  const last = rest.split(/\s/).at(-1) ?? '';
  const floats = dialect.vocabulary.lookUp(nameOf(last))[0]?.spec.floats;
  if (verbatim || !floats || last === rest) return [{ text: rest, quoted: true }];
  scanner.at = start + rest.length - last.length;
  return [{ text: rest.slice(0, -last.length).trimEnd(), quoted: true }];
}
