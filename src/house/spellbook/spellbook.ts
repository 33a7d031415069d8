import type { Ward } from '../../automation/wards/ward.js';
import { ritualsBehind } from '../../bot/dry-run/inner-spell.js';
import type { Answer } from '../../bot/model/answer.js';
import type { Cast } from '../../bot/run/cast.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, counted, escapeText } from '../../spell/syntax/text.js';
import type { Objection } from '../../spell/words/action-spec.js';
import type { Call } from '../../spell/words/call.js';
import { HOUR } from '../../time/duration.js';
import { type GetHouse, MANAGERS } from '../house.js';
import type { Line } from './book-text.js';
import { applyStates, findStored, sectionOf, stateOf } from './import/apply.js';
import { draftBook } from './import/draft.js';
import { describeImport } from './import/question.js';
import { isReplace, linesGiven } from './import/source.js';
import { defineSetup } from './setup.js';
import { bookNames, shippedLines } from './shipped.js';
import { bookOf, type Thing, thingsIn } from './things.js';

const SPELLS = { name: 'spells', singular: 'spell' };
const AUTHOR = /"(?:author|editor|setter)Id":"(\d+)"/g;

/** A thing that an export shows, or that an import sets. */
interface Piece {
  readonly id: string;
  readonly label: string;
  readonly importerId: string;
  readonly importedAt: number;
  /** As the book has it. Absent for one that is removed, and for one that the journal names. */
  readonly thing?: Thing | undefined;
}

interface Args {
  readonly book?: readonly string[] | undefined;
  readonly replace?: string | undefined;
  readonly text?: string | undefined;
}

export const spellbookTome = (house: GetHouse) =>
  tome('spellbook', { description: "A server's whole set-up as text" }, (t) => {
    /** A file is fetched once, so what is imported is what was shown. */
    const books = new WeakMap<Cast, Line[]>();
    const questions = new WeakMap<Cast, string>();
    const failures = new WeakMap<Cast, unknown>();

    const kind = t.kind<Piece>('spells', {
      id: ({ importerId, importedAt, id }) => `${importerId}@${importedAt} ${id}`,
      label: ({ label }) => label,
      confidential: true,
      find: (ids) =>
        ids.map((text) => {
          const id = text.slice(text.indexOf(' ') + 1);
          const [importerId = '', at = 0] = text.slice(0, text.indexOf(' ')).split('@');
          return { id, label: id, importerId, importedAt: Number(at) };
        }),
    });

    async function piecesToImport(call: Call, { book, replace, text }: Args): Promise<Piece[]> {
      const { cast } = call;
      const block = [replace, text].find((it) => !isReplace(it));
      const lines =
        books.get(cast) ?? (await (book ? shippedLines(call, book) : linesGiven(call, block)));
      books.set(cast, lines);
      const drafted = await draftBook(house(), call, lines, [replace, text].some(isReplace));
      questions.set(cast, describeImport(drafted, cast.isPublic()));
      const pieces: Piece[] = [];
      for (const { before, after } of drafted.differences) {
        const thing = (after ?? before) as Thing;
        if (!after) await checkRemoval(cast, thing);
        const label = after ? thing.label : `${thing.label} (removed)`;
        pieces.push({ ...pieceOf(cast, thing), label, thing: after });
      }
      if (pieces.some(({ thing }) => (thing?.value as Partial<Ward> | undefined)?.watching)) {
        const arm = code(`${cast.setup.prefix}wards watching resume`);
        cast.note(`Wards with \`mode:watch\` only tell what they would do. ${arm} arms them.`);
      }
      if (pieces.length > 0) return pieces;
      throw new Refusal('Nothing to change: this server is already set up as the book says.');
    }

    /** The core tries each target alone when a batch has failed, which would import a part. */
    async function store(pieces: readonly Piece[], { cast }: Call, states: readonly unknown[]) {
      if (failures.has(cast)) throw failures.get(cast);
      const wanted = pieces.map(({ id }, at) => ({ id, state: states[at] }));
      await applyStates(house(), cast, wanted).catch((error: unknown) => {
        failures.set(cast, error);
        throw error;
      });
      return undefined;
    }

    defineSetup(t, house);
    t.action('spellbook', {
      ...MANAGERS,
      description:
        "Attaches this server's whole set-up as text. With `import`, sets up what an attached book or a code block says; `import replace` also removes what it lacks",
      examples: [
        'spellbook',
        'spellbook import',
        'spellbook import replace',
        'spellbook import book:spam',
      ],
      kind,
      done: 'Imported',
      state: 'set-up',
      refinements: ['yes'],
      params: {
        verb: { value: ['import'], optional: true },
        book: { value: bookNames, named: true, optional: true },
        replace: { value: 'text', optional: true },
        text: { value: 'text', optional: true },
      },
      shows: ({ args }) => args.verb === undefined,
      check({ cast, args }) {
        if (cast.server.caster.lacks(['ManageGuild']).length > 0) {
          return 'You need Manage Server for `spellbook`.';
        }
        if (args.book && !args.verb) return 'It goes `spellbook import book:NAME`.';
        const isPersonal = !cast.unattended && !cast.prospect && ritualsBehind(cast).length === 0;
        return (
          args.verb && !isPersonal && 'Only a person can import a book, in a spell of their own.'
        );
      },
      async targets(call) {
        if (call.args.verb) return piecesToImport(call, call.args);
        const things = await thingsIn(call, call.cast);
        return things.map((thing) => pieceOf(call.cast, thing));
      },
      run: (pieces, { cast }) => exported(cast, pieces),
      asks: ({ cast }) => questions.get(cast),
      read: ({ id }, { cast }) => stateOf(id, findStored(cast, id)[1]),
      want: ({ id, thing }) => stateOf(id, thing?.value),
      obstacle: (piece, state, { cast }) => objectionToUndo(cast, piece, state),
      write: (piece, state, call) => store([piece], call, [state]),
      batch: { size: Number.MAX_SAFE_INTEGER, group: () => 'book', apply: store, reverses: true },
    });
  });

/** A cast plans again after its question, and must then come to the same ids. */
const firstPlanned = new WeakMap<Cast, number>();

function pieceOf(cast: Cast, thing: Thing): Piece {
  const importedAt = firstPlanned.get(cast) ?? cast.now;
  firstPlanned.set(cast, importedAt);
  return { id: thing.id, label: thing.label, importerId: cast.server.caster.id, importedAt, thing };
}

function exported({ setup }: Cast, pieces: readonly Piece[]): Answer | string {
  const things = pieces.flatMap(({ thing }) => thing ?? []);
  if (things.length === 0)
    return `Nothing is set up yet. ${code(`${setup.prefix}setup`)} makes a start.`;
  const count = things.reduce((sum, { lines }) => sum + lines.length, 0);
  return {
    text: `This server's set-up, in ${counted(count, SPELLS)}.\n-# ${code(`${setup.prefix}spellbook import`)}, with such a file attached, reads it in.`,
    // Discord shows what is in a file with this ending, and a phone opens it.
    files: [{ name: 'spellbook.txt', data: bookOf(things) }],
  };
}

async function checkRemoval(cast: Cast, { section, key, value, label }: Thing): Promise<void> {
  const denied = section.removedBy.find((word) => cast.withholds(word));
  const objection = denied
    ? `A rule keeps ${code(denied)} from you.`
    : await section.objectionToRemoving?.(value, key, cast);
  if (!objection) return;
  throw new Refusal(
    `Nothing was imported, since it would remove ${escapeText(label)}. ${objection}`,
  );
}

/** An undo brings back what runs with other people's rights, so it is not for every manager. */
async function objectionToUndo(cast: Cast, piece: Piece, state: unknown): Promise<Objection> {
  const { caster } = cast.server;
  if (caster.lacks(['Administrator']).length > 0) {
    if (caster.id !== piece.importerId)
      return 'only its importer or an administrator can take that back';
    const authors = [...(JSON.stringify(state) ?? '').matchAll(AUTHOR)].map(([, id]) => id);
    if (cast.now - piece.importedAt > HOUR && authors.some((id) => id !== caster.id))
      return "after an hour, only an administrator can bring back somebody else's";
  }
  const [key = '', value] = findStored(cast, piece.id);
  if (piece.thing || value === undefined) return undefined;
  return sectionOf(piece.id).objectionToRemoving?.(value, key, cast);
}
