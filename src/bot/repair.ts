import { bind, hasValues } from '../spell/bind.js';
import { editsFor } from '../spell/edits.js';
import { SpellError } from '../spell/errors.js';
import type { Named } from '../spell/spell.js';
import type { Cast } from './cast.js';
import { readAndCheck } from './prepare.js';

const MOST_TRIES = 120;
const MOST_EDITS = 5;
const LONGEST_SPELL = 400;

/** A spell that checks, a few likely edits away from the one that did not. It is only suggested. */
export async function repair(cast: Cast, error: SpellError): Promise<string | undefined> {
  const { text } = cast.request;
  if (text.length > LONGEST_SPELL) return undefined;
  const named = new Map<string, Named>();
  const tried = new Set([text]);

  const mend = async (
    wrong: string,
    why: SpellError,
    edits: number,
  ): Promise<string | undefined> => {
    const failures: [string, SpellError][] = [];
    for (const candidate of editsFor(wrong, why, cast.vocabulary)) {
      if (tried.has(candidate) || tried.size > MOST_TRIES) continue;
      tried.add(candidate);
      const fault = await faultIn(cast, candidate, named);
      if (!fault) return candidate;
      failures.push([candidate, fault]);
    }
    for (const [candidate, fault] of edits < MOST_EDITS ? failures : []) {
      const mended = await mend(candidate, fault, edits + 1);
      if (mended) return mended;
    }
    return undefined;
  };
  return mend(text, error, 1);
}

async function faultIn(cast: Cast, text: string, named: Map<string, Named>) {
  try {
    const { uses } = await readAndCheck(cast, text, { named });
    for (const use of uses.filter(hasValues)) {
      // Looking a member up by name would cost a request for each try.
      const isMember = cast.vocabulary.valueTypeOf(use.definition)?.kind === 'members';
      if (!isMember) await bind(use, cast);
    }
    return undefined;
  } catch (error) {
    if (error instanceof SpellError) return error;
    throw error;
  }
}
