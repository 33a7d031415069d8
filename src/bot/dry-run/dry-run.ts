import { read } from '../../spell/read/reader.js';
import type { Clause, Use } from '../../spell/read/spell.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { unwrap } from '../../spell/syntax/scanner.js';
import { code } from '../../spell/syntax/text.js';
import { ownerOf } from '../model/stored-verb.js';
import { checkAvailable, consultTomes, permit } from '../permit/permit.js';
import type { Rights } from '../permit/rights.js';
import { alwaysAsks, neverUnattended } from '../plan/when-to-ask.js';
import { describeMistake } from '../read/mistakes.js';
import { bindValues, type Prepared, pointsAt, readAndCheck } from '../read/prepare.js';
import { Cast, type Request } from '../run/cast.js';
import type { Services } from '../run/services.js';

/** These speak for a person who is there. */
const ATTENDED = ['confirm', 'cancel', 'ward'];

/** How a spell will be cast when its time comes. */
export interface Prospect {
  readonly runner: 'schedule' | 'ward';
  /** The kind of `this`, where it is not known yet what it will point at. */
  readonly subject?: string | undefined;
  /** The rituals that saved it. Their editors need the rights too. */
  readonly via?: readonly Ritual[] | undefined;
}

/** A spell that will run unattended, checked as far as can be done without running it. */
export class Trial extends Cast {
  constructor(
    { text, sourceId, scene, outlet, origin }: Request,
    services: Services,
    readonly prospect: Prospect,
  ) {
    super({ text, sourceId, scene, outlet, origin }, services);
  }

  /** Throws what stands in the spell's way. */
  async check(): Promise<void> {
    const { subject, via = [] } = this.prospect;
    const prepared = await readAndCheck(this, this.request.text, { subject });
    for (const { action } of prepared.spell) checkNeedsNobody(action);
    checkAvailable(this, prepared.uses);

    const isKnown = (use: Use) => !subject || !pointsAt(use, /^this$/i);
    const uses = prepared.uses.filter(isKnown);
    const spell = prepared.spell.filter((it) => [it.action, ...it.refinements].every(isKnown));
    await bindValues(this, uses);
    const rights = await permit(this, { ...prepared, rituals: [...prepared.rituals, ...via] });
    await consultTomes(this, { ...prepared, spell, uses });
    for (const clause of spell) await this.#checkRankOfRoles(rights, clause);
  }

  /** Why the spell cannot run, if it cannot. */
  async objection(): Promise<string | undefined> {
    try {
      await this.check();
      return undefined;
    } catch (error) {
      if (error instanceof SpellError || error instanceof Refusal) return error.message;
      throw error;
    }
  }

  /** With a role that is out of reach every run would skip all its targets, and say nothing. */
  async #checkRankOfRoles(rights: Rights, clause: Clause): Promise<void> {
    if (!handlesRoles(clause)) return;
    for (const role of await this.#rolesNamedIn(clause)) {
      const rank = rights.rankObjection(role);
      if (rank) throw new SpellError('refused', clause.action, `The role is ${rank}.`, '');
    }
  }

  async #rolesNamedIn({ action, objects }: Clause): Promise<readonly unknown[]> {
    if (action.parts) return action.values;
    const ids = objects[1]?.source;
    if (!Array.isArray(ids)) return [];
    const context = this.contextOf(ownerOf(this, 'roles'));
    return (await this.vocabulary.kind('roles')?.find?.(ids, context)) ?? [];
  }
}

export function handlesRoles({ action }: Clause): boolean {
  return action.definition.spec.with === 'roles';
}

function checkNeedsNobody(action: Use): void {
  const { definition } = action;
  if (alwaysAsks({ mode: 'each', definition })) {
    throw new SpellError('refused', action, neverUnattended(definition.word), '');
  }
  if (ATTENDED.includes(definition.word)) {
    throw new SpellError('refused', action, `Only a person can cast ${code(definition.word)}.`, '');
  }
}

/** Whether a schedule or a ward casts this, or will. */
export function runnerOf(cast: Cast): string | undefined {
  return cast instanceof Trial ? cast.prospect.runner : cast.request.origin?.split(' ')[0];
}

/** The rituals in a cast that someone other than its caster has saved. */
export function ritualsBehind(cast: Cast): Ritual[] {
  const { request, vocabulary, ritual, scene } = cast;
  const { rituals } = read(request.text, { vocabulary, chat: true, ritual });
  const via = cast instanceof Trial ? cast.prospect.via : request.via;
  return [...rituals, ...(via ?? [])].filter(
    ({ editorId }) => editorId !== undefined && editorId !== scene.caster.id,
  );
}

/** A spell inside another may be typed with its prefix, or in backticks. */
export function innerSpell({ prefix }: Cast, text: string): string {
  const spell = unwrap(text);
  return spell.startsWith(prefix) ? unwrap(spell.slice(prefix.length).trim()) : spell;
}

/** Runs a check of an inner spell, and words its mistakes as those of any spell. */
export function checkingInner<T = Prepared>(
  outer: Cast,
  text: string,
  check: (inner: Cast) => Promise<T>,
): Promise<T> {
  const inner = new Cast({ ...outer.request, text, ward: undefined }, outer.services);
  return wordingMistakes(inner, check(inner));
}

export async function wordingMistakes<T>(cast: Cast, checking: Promise<T>): Promise<T> {
  try {
    return await checking;
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    throw new Refusal(await describeMistake(cast, error));
  }
}
