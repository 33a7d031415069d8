import type { Span } from '../syntax/errors.js';
import type { Context } from '../words/context.js';
import { Definition } from '../words/definition.js';
import type { Kind } from '../words/kind.js';
import type { Vocabulary } from '../words/vocabulary.js';
import { serves } from '../words/vocabulary.js';
import type { Token, Use } from './spell.js';
import { useOf } from './spell.js';

/** What things of this kind stand for, if the word serves that and not the things themselves. */
export function kindStoodFor(
  token: Token,
  kind: Kind | undefined,
  vocabulary: Vocabulary,
): Kind | undefined {
  const other = vocabulary.kind(kind?.standsFor?.kind);
  if (!other || token.definitions.some((it) => serves(it, kind))) return undefined;
  return token.definitions.some((it) => serves(it, other)) ? other : undefined;
}

/** A selector, typed by nobody, that turns things into what they stand for, each once. */
export function conversion(from: Kind, to: Kind, { start, end }: Span): Use {
  const select = async (items: readonly unknown[], call: Context): Promise<unknown[]> => {
    const found = new Map<string, unknown>();
    for (const item of items) {
      const meant = await from.standsFor?.of(item, call);
      if (meant !== undefined) found.set(to.id(meant), meant);
    }
    return [...found.values()];
  };
  const definition = new Definition(to.name, 'selector', select, `Their ${to.name}`, {
    tome: 'language',
    kinds: [from.name],
    spec: { select, gives: to.name, intent: 'none', anywhere: true },
    about: {},
    needs: {},
    declaredAt: undefined,
  });
  return useOf(definition, { start, end }, from);
}
