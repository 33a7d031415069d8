import { type Clause, type SpellObject, type Use, usesIn } from '../../spell/read/spell.js';
import { bind } from '../../spell/read/values/bind.js';
import { fieldsOf } from '../../spell/run/fields.js';
import { checkAction } from '../../spell/run/options.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { replacePlaces, withPlainBraces } from '../../spell/syntax/places.js';
import { itemsOf } from '../../spell/words/kind.js';
import type { Shown } from '../model/task.js';
import { consultGuards } from '../permit/permit.js';
import type { Rights } from '../permit/rights.js';
import { type Selected, selectOne } from '../plan/select.js';
import { bindValues } from '../read/prepare.js';
import { type Place, placesOf, type Scene, textOf, UNTIL, wordsWithPlaces } from './find.js';
import { endOfWindow, type Filling, fillingOf } from './values.js';

const LONGEST_TEXT = 1900;
const SHORTEST_VALUE = 10;
const MOST_TEXTS = 1000;

/**
 * Fills the places of each clause. Where `{each.…}` makes the text differ between targets, the
 * clause becomes one for each text, and so the steps after this one need know nothing of places.
 */
export async function fillPlaces(
  scene: Scene,
  rights: Rights,
  selected: readonly Selected[],
): Promise<Selected[]> {
  const filled: Selected[] = [];
  for (const [at, each] of selected.entries()) {
    const words = wordsWithPlaces(each.clause, scene.host);
    const filler =
      words.length > 0 && new ClauseFiller(scene, rights, each, selected.slice(0, at), words);
    filled.push(...(filler ? await filler.fill() : [each]));
  }
  return filled;
}

class ClauseFiller {
  readonly #places: Place[];
  readonly #fillings = new Map<string, Filling>();

  constructor(
    private readonly scene: Scene,
    private readonly rights: Rights,
    private readonly selected: Selected,
    private readonly earlier: readonly Selected[],
    private readonly words: readonly Use[],
  ) {
    const spell = earlier.map(({ clause }) => clause);
    this.#places = words.flatMap((use) => placesOf(use, selected.clause, spell, scene));
  }

  async fill(): Promise<Selected[]> {
    const [first, ...others] = this.selected.things;
    const targets = itemsOf(first);
    const [object] = this.selected.clause.objects;
    if (object && !object.maker && targets.length === 0) return [this.selected];
    const ofEach = this.#places.filter(({ type, object }) => type === 'each' && !object);
    for (const place of this.#places) {
      if (!ofEach.includes(place) && !place.object?.maker)
        this.#fillings.set(place.name, await this.#shared(place));
    }
    if (ofEach.length === 0)
      return [await this.#clauseWith(this.#texts(), this.selected.things, this.#shown())];

    const groups = new Map<string, { targets: unknown[]; shows: Shown[] }>();
    for (const target of targets) {
      for (const place of ofEach)
        this.#fillings.set(place.name, await fillingOf(place, [target], this.scene));
      const key = JSON.stringify(this.#texts());
      const group = groups.get(key) ?? { targets: [], shows: [] };
      group.targets.push(target);
      group.shows.push(...this.#shown());
      if (groups.set(key, group).size > MOST_TEXTS) {
        throw new Refusal('With `{each.…}`, one clause can make at most 1,000 different texts.');
      }
    }
    const clauses: Selected[] = [];
    for (const [key, group] of groups) {
      clauses.push(
        await this.#clauseWith(JSON.parse(key), [group.targets, ...others], group.shows),
      );
    }
    return clauses;
  }

  async #shared(place: Place): Promise<Filling> {
    const { scene, rights } = this;
    const previous = this.earlier.at(-1);
    const { object, field, kind } = place;
    if (object) {
      await bindValues(scene.host, usesIn(object));
      await consultGuards(scene.host, usesIn(object));
      return fillingOf(place, itemsOf(await selectOne(scene.host, rights, object)), scene);
    }
    const items = itemsOf(previous?.things[0]);
    if (field !== UNTIL) return fillingOf(place, items, scene);
    // A case may have an end of its own, which comes first.
    const own =
      kind && fieldsOf(scene.host, kind).has(field) && (await fillingOf(place, items, scene));
    if (own && own.text(LONGEST_TEXT, true) !== '') return own;
    return endOfWindow(scene.host, previous?.clause.objects[0] as SpellObject, items);
  }

  #lateFiller(filled: Clause): Selected['fillLate'] {
    const late = this.#places.filter(({ object }) => object?.maker);
    if (late.length === 0) return undefined;
    return async (madeBy) => {
      for (const place of late) {
        const made = await madeBy(place.object?.maker as Use);
        this.#fillings.set(place.name, await fillingOf(place, made, this.scene));
      }
      for (const use of wordsWithPlaces(filled, this.scene.host)) {
        const text = this.#textOf(use).trim() || '…';
        use.values = (await this.#withText(use, text)).values;
      }
    };
  }

  async #withText(use: Use, text: string): Promise<Use> {
    const copy = { ...use, parts: [{ text, quoted: true }] };
    await bind(copy, this.scene.host);
    return copy;
  }

  #shown(): Shown[] {
    return [...this.#fillings.values()].flatMap(({ shows }) => shows);
  }

  #texts(): string[] {
    return this.words.map((use) => this.#textOf(use));
  }

  /** Long values are cut to the room that the author's own text leaves. */
  #textOf({ parts, definition }: Use): string {
    const isPlain = Boolean(definition.spec.plainText);
    const fillWith = (length: number) =>
      replacePlaces(textOf(parts), (type, field) => {
        const text = this.#fillings.get(`${type}.${field}`)?.text(length, isPlain);
        return text && withPlainBraces(text);
      });
    let length = LONGEST_TEXT;
    while (length > SHORTEST_VALUE && fillWith(length).length > LONGEST_TEXT)
      length = Math.floor(length * 0.9);
    return fillWith(length);
  }

  async #clauseWith(
    texts: readonly string[],
    things: readonly unknown[],
    shows: Shown[],
  ): Promise<Selected> {
    const { host } = this.scene;
    const { clause } = this.selected;
    const filled = async (use: Use): Promise<Use | undefined> => {
      const text = texts[this.words.indexOf(use)];
      if (text === undefined) return use;
      return text.trim() === '' ? undefined : this.#withText(use, text);
    };
    try {
      const action = await filled(clause.action);
      if (!action) throw new Refusal('the text is empty');
      const refinements = (await Promise.all(clause.refinements.map(filled))).filter(
        (it) => it !== undefined,
      );
      const result = { ...clause, action, refinements };
      await checkAction(result, host);
      return {
        ...this.selected,
        clause: result,
        typed: clause,
        things,
        shows,
        fillLate: this.#lateFiller(result),
      };
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof SpellError)) throw error;
      // One odd name must not stop the others, nor pause a ward.
      return { ...this.selected, typed: clause, things, unfit: error.message };
    }
  }
}
