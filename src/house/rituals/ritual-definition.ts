import { innerSpell } from '../../bot/dry-run/inner-spell.js';
import type { Cast } from '../../bot/run/cast.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { placesIn, type Ritual } from '../../spell/syntax/ritual.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { JOINTS } from '../../spell/syntax/spelling.js';
import { code, shorten } from '../../spell/syntax/text.js';

const MOST_PARAMS = 8;
const NAME = /^\p{L}[\p{L}\p{M}\p{N}_-]{0,31}$/u;
const QUOTED = /["“”].*?["“”]|`.*?`/gs;

/** Reads `NAME [PARAM…] = SPELL`. Whether the spell is sound is for `checkRitual` to say. */
export function parseRitual(cast: Cast, text: string): Ritual {
  const [, head = '', body = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  const [first, ...others] = head.trim().split(/\s+/);
  const spell = innerSpell(cast, body);
  if (!first || !spell) throw new Refusal('It goes `ritual NAME [PARAM…] = SPELL`.');

  const name = checkedName(first, 'ritual');
  const { vocabulary } = cast;
  if (vocabulary.lookUp(name).length > 0 || vocabulary.ritual(name) || JOINTS.includes(name)) {
    throw new Refusal(`${code(name)} is a word already, and a ritual cannot shadow one.`);
  }
  const params = others.map((param) => param.replace(/^\$/, '').toLowerCase());
  checkParams(params, spell);
  return { name, params, spell, fills: true, editorId: cast.server.caster.id };
}

export function checkedName(text: string, what: string): string {
  const name = normalise(text);
  if (NAME.test(name)) return name;
  throw new Refusal(
    `${code(shorten(text, 40))} cannot name a ${what}. Use up to 32 letters, digits and hyphens, a letter first.`,
  );
}

function checkParams(params: readonly string[], spell: string): void {
  if (params.length > MOST_PARAMS) {
    throw new Refusal(`A ritual can have at most ${MOST_PARAMS} parameters.`);
  }
  if (new Set(params).size < params.length) {
    throw new Refusal('Each parameter needs a name of its own.');
  }
  const unused = params.find((param) => !placesIn(spell).includes(param));
  if (unused) throw new Refusal(`The spell never uses ${code(`$${shorten(unused, 40)}`)}.`);
  // In quotes, a dollar sign may be just that.
  const stray = placesIn(spell.replace(QUOTED, '')).find((place) => !params.includes(place));
  if (stray) {
    const place = code(`$${shorten(stray, 40)}`);
    throw new Refusal(`${place} is not a parameter. Name it before the \`=\`.`);
  }
}
