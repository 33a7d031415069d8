import { whyItCannotRun } from '../../bot/dry-run/dry-run.js';
import type { CastFacts } from '../../bot/model/cast-facts.js';
import type { ServerView } from '../../bot/model/server-view.js';
import { INTENT_NAMES } from '../../bot/permit/availability.js';
import { namesOf } from '../../bot/permit/rights.js';
import type { Cast, Prospect } from '../../bot/run/cast.js';
import { code } from '../../spell/syntax/text.js';
import type { EventDefinition } from '../../spell/words/event.js';
import { eventsOf, type Ward } from './ward.js';

/** Why this caster may not have a ward on the event, whatever its spell. */
export function objectionToEvent(
  server: ServerView,
  name: string,
  event: EventDefinition | undefined,
): string | undefined {
  if (!event) return `No tome has the event ${code(name)} any longer.`;
  if (event.intent && !server.hasIntent(event.intent)) {
    return `Without the ${INTENT_NAMES[event.intent]} intent I do not hear of ${code(name)}.`;
  }
  const lacking = event.permission ? server.caster.lacks([event.permission]) : [];
  return lacking.length > 0 ? `A ward on ${code(name)} needs ${namesOf(lacking)}.` : undefined;
}

/** How the spell of a ward on this event is checked while nothing has happened. */
export function prospectOf({ name, kind }: EventDefinition): Prospect {
  return { runner: 'ward', subject: kind, event: { name } };
}

/** Why the ward cannot run on one of its events. `castOf` makes the cast that is checked. */
export async function whyWardCannotRun(
  { server, vocabulary }: Pick<CastFacts, 'server' | 'vocabulary'>,
  ward: Ward,
  castOf: (prospect: Prospect) => Cast,
): Promise<string | undefined> {
  for (const name of eventsOf(ward)) {
    const event = vocabulary.events.get(name);
    const why =
      objectionToEvent(server, name, event) ??
      (await whyItCannotRun(castOf(prospectOf(event as EventDefinition))));
    if (why) return why;
  }
  return undefined;
}
