import { runWhole } from '../../../bot/act/change-maker.js';
import type { ServerView } from '../../../bot/model/server-view.js';
import type { Task } from '../../../bot/model/task.js';
import { PlannedStates } from '../../../bot/plan/planning.js';
import { Cast } from '../../../bot/run/cast.js';
import { workOut } from '../../../bot/run/work-out.js';
import { parseAs } from '../../../discord/words/tome-helpers.js';
import { Refusal, SpellError } from '../../../spell/syntax/errors.js';
import type { Call } from '../../../spell/words/call.js';
import type { House } from '../../house.js';
import { changeList } from '../../lists/list-store.js';
import { type Line, LONGEST_LINE } from '../book-text.js';
import { withMentions } from '../names.js';
import { checkSetsUp } from './set-up-words.js';

export type Trial =
  /** What the caster would have been told, or asked, had they typed it. */
  | { readonly remarks: readonly string[]; readonly fault?: undefined }
  /** Wording a mistake takes many tries at a repair, so that waits until it is wanted. */
  | { fault(): Promise<string> };

/** Casts a line of a book on the draft, as if the caster had typed it. */
export async function tryLine(house: House, call: Call, book: Cast, line: Line): Promise<Trial> {
  let cast: Cast | undefined;
  try {
    if (line.spell.length > LONGEST_LINE)
      throw new Refusal('A spell can have at most 4,000 characters.');
    const server = await placeOf(house, call, line);
    const text = await withMentions(call, line.spell);
    const { sourceId, draftId } = book;
    cast = new Cast({ text, sourceId, server, draftId }, house.services, undefined, book);
    // Things are listed, and wards run, in the order in which they were saved.
    cast.setTime(call.now + line.number);
    book.notes.clear();
    return { remarks: [...(await castOnDraft(house, cast)), ...book.notes] };
  } catch (error) {
    if (error instanceof Refusal) return { fault: async () => error.message };
    if (!(error instanceof SpellError) || !cast) throw error;
    return { fault: cast.describeMistake.bind(cast, error) };
  }
}

async function placeOf({ links }: House, call: Call, line: Line): Promise<ServerView> {
  const { serverId, server } = call.cast;
  let { channelId } = server;
  if (line.channel) {
    const name = (await withMentions(call, line.channel)).replace(/^#["“”](.*).$/, '#$1');
    const channel = await parseAs('channel', name, call);
    if (!channel.isTextBased() || server.caster.lacks(['SendMessages'], channel.id).length > 0) {
      throw new Refusal(`You could not type that in ${channel}.`);
    }
    channelId = channel.id;
  }
  return links.open({ serverId, channelId, userId: server.caster.id });
}

async function castOnDraft({ services }: House, cast: Cast): Promise<string[]> {
  if (cast.holdsSecret) {
    throw new Refusal('A book cannot hold a secret setting. Set it in a spell of its own.');
  }
  const { vocabulary, setup } = cast;
  checkSetsUp(cast.text, vocabulary, setup.isHouse);
  const states = new PlannedStates(services.locks);
  const planned = await workOut(cast, { host: cast, journal: services.store.journal, states });
  const task = planned.tasks[0] as Task;
  const call = task.call();
  if (task.mode === 'answer') throw new Refusal('This line only shows something.');
  if (task.mode === 'whole') await runWhole(task, call);
  else {
    const list = call.args.list as string;
    const { changes, definition } = task;
    const [entries, places] = [
      changes.map((it) => it.target),
      changes.map((it) => JSON.parse(it.after)),
    ];
    if (changes.length > 0) await definition.spec.batch?.apply(entries, call, places);
    // Only in a book does `add-to` make an empty list.
    if (!cast.lists.has(list))
      await changeList(services, cast, list, () => ({ entries: [], places: [] }));
  }
  return [task.question ?? [], ...cast.notes].flat();
}
