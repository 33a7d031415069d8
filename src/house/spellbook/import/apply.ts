import { randomUUID } from 'node:crypto';
import { inTurn } from '../../../automation/saved-spell.js';
import { SCHEDULES, type Schedule } from '../../../automation/schedules/schedules.js';
import { nextRun, type Rhythm } from '../../../automation/schedules/when.js';
import { WARDS } from '../../../automation/wards/ward.js';
import { OFFERS } from '../../../bot/model/offer.js';
import { LISTS } from '../../../bot/model/setup.js';
import { Cast } from '../../../bot/run/cast.js';
import { SETTINGS } from '../../../bot/settings/server-settings.js';
import { Refusal } from '../../../spell/syntax/errors.js';
import { escapeText } from '../../../spell/syntax/text.js';
import type { Json } from '../../../spell/words/context.js';
import type { EntryChange } from '../../../store/entries.js';
import type { House } from '../../house.js';
import { readersOf } from '../../lists/list-store.js';
import type { Section } from '../section.js';
import { SECTIONS } from '../sections.js';
import { byId } from '../things.js';

const TIMEZONE = 'bot.timezone';

/** What changes by itself, and so is no part of a thing's state. */
const PASSING: Record<string, readonly string[]> = {
  [LISTS]: ['revision'],
  [OFFERS]: ['trouble'],
  [SCHEDULES]: ['name', 'nextAt', 'last'],
  [WARDS]: ['last'],
};

/** The state that a thing is to have. Null removes it. */
export interface Wanted {
  readonly id: string;
  readonly state: unknown;
}

export function sectionOf(id: string): Section {
  return SECTIONS.find(({ name }) => id.startsWith(`${name}/`)) as Section;
}

/** The key and the value of the thing as it is stored. */
export function findStored(cast: Cast, id: string): [key?: string, value?: unknown] {
  const section = sectionOf(id);
  if (section.idOf) return byId(section, cast).get(id) ?? [];
  const key = id.slice(section.name.length + 1);
  return [key, cast.setup.saved(section.name).get(key)];
}

/** What the journal keeps of a thing. */
export function stateOf(id: string, value: unknown): Json {
  const passing = PASSING[sectionOf(id).name];
  if (!passing || !value) return (value ?? null) as Json;
  return Object.fromEntries(Object.entries(value).filter(([field]) => !passing.includes(field)));
}

/** Stores all of the states in one transaction. */
export async function applyStates(house: House, cast: Cast, all: readonly Wanted[]): Promise<void> {
  const { services, schedules } = house;
  const { serverId } = cast;
  const zone = all.find(({ id }) => id === `${SETTINGS}/${TIMEZONE}`);
  const timezone = zone ? ((zone.state as string[] | null)?.[0] ?? 'UTC') : cast.setup.timezone;
  const store = async () => {
    const changes: EntryChange[] = [];
    for (const wanted of all) changes.push(await changeFor(house, cast, wanted, timezone));
    await schedules.store(serverId, await checked(house, cast, changes));
  };
  await services.locks.hold([`draft:${serverId}`, `lists:${serverId}`], () =>
    inTurn(services, serverId, store),
  );
  if (zone) await schedules.retime(serverId);
}

async function changeFor(
  { schedules, services }: House,
  cast: Cast,
  { id, state }: Wanted,
  timezone: string,
): Promise<EntryChange> {
  const section = sectionOf(id).name;
  const [key = ''] = findStored(cast, id);
  if (state === null) return { section, key, value: undefined };
  if (section === LISTS) return { section, key, value: { ...state, revision: randomUUID() } };
  if (section !== SCHEDULES) return { section, key, value: state };
  const now = services.clock.now();
  const name = key || (await schedules.newName(cast.serverId));
  const nextAt = await nextRun((state as Schedule).rhythm as Rhythm, now, now, timezone);
  return { section, key: name, value: { ...state, name, nextAt } };
}

/** Much may have been saved between an import and its undo. No limit is passed, and no list in use goes. */
function checked(house: House, cast: Cast, changes: EntryChange[]): Promise<EntryChange[]> {
  const { services } = house;
  const { entries } = services.store;
  const { text, sourceId, server } = cast;
  return entries.withDraft(cast.serverId, async (draftId) => {
    await entries.change(draftId, changes);
    const after = new Cast({ text, sourceId, server, draftId }, services);
    for (const section of SECTIONS) {
      const sizeIn = (it: Cast) => byId(section, it).size;
      if (section.most && sizeIn(after) > Math.max(section.most, sizeIn(cast))) {
        throw new Refusal(`A server can have at most ${section.most} ${section.name}.`);
      }
    }
    return changes.filter(({ section, key, value }) => {
      const [reader] = section === LISTS && !value ? readersOf(after, key) : [];
      if (reader) cast.note(`I kept the list ${escapeText(key)}, since ${reader.by} uses it.`);
      return !reader;
    });
  });
}
