import { createHash } from 'node:crypto';
import { expand } from '../../../spell/syntax/ritual.js';
import type { Entries } from '../../../store/entries.js';
import type { Clock } from '../../../time/clock.js';
import { DAY } from '../../../time/duration.js';
import type { Button, Menu, Trigger } from '../../model/answer.js';
import type { ButtonFace, PostButton, PostMenu } from '../../model/outlet.js';

import type { ServerView } from '../../model/server-view.js';

/** The id of a control that casts is `PREFIX:PLACE:=SPELL`, or else `PREFIX:PLACE:KEY`. */
export const CASTS = 'arcana-cast';
const SECTION = 'triggers';
const LONGEST_ID = 100;
const MOST_KEPT = 2000;

interface Kept {
  /** One for a button or a menu with a spell, or else one for each option. */
  readonly triggers: readonly Trigger[];
  readonly usedAt: number;
}

/** Where controls are kept. Direct messages have a place for each user. */
export function homeOf({ serverId, caster }: ServerView): string {
  return serverId ?? `direct:${caster.id}`;
}

/** A button that needs no storage, for a short spell. `place` tells it from others of the same. */
export function castButton(
  face: ButtonFace,
  spell: string,
  place = 0,
): PostButton & { id: string } {
  return { ...face, id: `${CASTS}:${place}:=${spell}` };
}

/** The spell with its places filled. What is given can only be a value, as in a ritual. */
export function spellOf(
  { spell, values = {} }: Trigger,
  given: Readonly<Record<string, string | readonly string[]>>,
): string {
  const filled = Object.entries({ ...values, ...given });
  const params = filled.map(([name]) => name.toLowerCase());
  const args = filled.map(([, texts]) => [texts].flat().map((text) => ({ text, quoted: false })));
  return expand({ name: '', params, spell }, args);
}

/** What controls cast. It is in their ids or in the store, so they outlive a restart. */
export class Triggers {
  constructor(
    private readonly entries: Entries,
    private readonly clock: Clock,
  ) {}

  async button(serverId: string, button: Button, place: number): Promise<PostButton> {
    if (!('spell' in button)) return button;
    const short = castButton(button, button.spell, place);
    if (!button.form && !button.values && short.id.length <= LONGEST_ID) return short;
    return { ...button, id: await this.#keep(serverId, [button], place) };
  }

  async menu(serverId: string, menu: Menu, place: number): Promise<PostMenu> {
    const { id, options, spell = '' } = menu;
    if (id !== undefined) return { ...menu, id };
    if (!options) return { ...menu, id: await this.#keep(serverId, [{ ...menu, spell }], place) };
    const triggers = options.map((option) => ({
      spell: option.spell ?? spell,
      values: { choice: option.value ?? option.label, ...menu.values, ...option.values },
      form: option.form ?? menu.form,
    }));
    return {
      placeholder: menu.placeholder,
      id: await this.#keep(serverId, triggers, place),
      options: options.map((option, at) => ({ ...option, value: String(at) })),
    };
  }

  /** `reference` is the id without its prefix. Undefined if the control has been forgotten. */
  find(serverId: string, reference: string, option: number): Trigger | undefined {
    const key = keyIn(reference);
    if (key.startsWith('=')) return { spell: key.slice(1) };
    return this.entries.get<Kept>(serverId, SECTION, key)?.triggers[option];
  }

  /** Puts a control that has been used last in the line of those to be forgotten. */
  async renew(serverId: string, reference: string): Promise<void> {
    const key = keyIn(reference);
    const kept = this.entries.get<Kept>(serverId, SECTION, key);
    const usedAt = this.clock.now();
    if (kept && usedAt - kept.usedAt > DAY)
      await this.entries.set(serverId, SECTION, key, { ...kept, usedAt });
  }

  async #keep(serverId: string, given: readonly Trigger[], place: number): Promise<string> {
    const triggers = given.map(({ spell, values, form }) => ({ spell, values, form }));
    // Named by its content, so that an answer that is given again stores nothing more.
    const key = createHash('sha256').update(JSON.stringify(triggers)).digest('hex').slice(0, 24);
    const all = this.entries.section<Kept>(serverId, SECTION);
    if (all.has(key)) await this.renew(serverId, key);
    else {
      if (all.size >= MOST_KEPT) {
        const [stalest] = [...all].reduce((a, b) => (b[1].usedAt < a[1].usedAt ? b : a));
        await this.entries.delete(serverId, SECTION, stalest);
      }
      await this.entries.set(serverId, SECTION, key, { triggers, usedAt: this.clock.now() });
    }
    return `${CASTS}:${place}:${key}`;
  }
}

function keyIn(reference: string): string {
  return reference.slice(reference.indexOf(':') + 1);
}
