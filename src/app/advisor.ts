import { type Completions, complete } from '../bot/dry-run/completion.js';
import { checkAvailable } from '../bot/permit/availability.js';
import { permit } from '../bot/permit/permit.js';
import { bindValues, readAndCheck } from '../bot/read/prepare.js';
import { Cast } from '../bot/run/cast.js';
import { read } from '../spell/read/reader.js';
import { Refusal, SpellError } from '../spell/syntax/errors.js';
import type { Parts } from './parts.js';

type Whereabouts = Parameters<Parts['links']['open']>[0];

export interface SpellAdvice extends Completions {
  readonly mistake: SpellError | undefined;
}

/** Helps with a spell that is still being typed. It selects nothing and changes nothing. */
export class Advisor {
  constructor(private readonly parts: Parts) {}

  prefixIn(serverId: string | undefined): string {
    return this.parts.services.settings.prefix(serverId);
  }

  /** The choices are for the token that ends at `caret`. */
  async advise(text: string, caret: number, where: Whereabouts): Promise<SpellAdvice> {
    const server = await this.parts.links.open(where);
    const cast = new Cast({ text, sourceId: '', server }, this.parts.services);
    const completions = await complete(cast, text.slice(0, caret));
    return { ...completions, mistake: await mistakeIn(cast) };
  }
}

async function mistakeIn(cast: Cast): Promise<SpellError | undefined> {
  try {
    const prepared = await readAndCheck(cast, cast.text);
    checkAvailable(cast, prepared.uses);
    await bindValues(cast, prepared.uses);
    await permit(cast, prepared);
    const inner = prepared.uses.flatMap((use) => use.argParts?.spell ?? [])[0];
    return inner && unknownWordIn(cast, inner.text);
  } catch (error) {
    if (error instanceof Refusal) {
      return new SpellError('refused', { start: 0, end: cast.text.length }, error.message, '');
    }
    if (error instanceof SpellError) return error;
    throw error;
  }
}

/** The rest of what can be wrong with a spell inside another depends on the word that saves it. */
function unknownWordIn({ text, vocabulary, setup }: Cast, inner: string): SpellError | undefined {
  const offset = text.lastIndexOf(inner);
  const hasParams = inner.includes('$');
  if (offset < 0 || hasParams || inner.startsWith(setup.prefix) || inner.startsWith('`')) {
    return undefined;
  }
  try {
    read(inner, { vocabulary, chat: true, ritual: setup.ritual });
    return undefined;
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    const { code, start, end, message, suggestion } = error;
    if (code !== 'unknown-word') return undefined;
    return new SpellError(code, { start: offset + start, end: offset + end }, message, suggestion);
  }
}
