import type { Clause } from '../../spell/read/spell.js';
import { typeOf } from '../../spell/read/spell.js';
import { MOVING } from '../../spell/read/values/pins.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { lend } from '../lend/limits.js';
import type { Prepared } from '../model/request.js';
import type { Task } from '../model/task.js';
import { checkAvailable } from '../permit/availability.js';
import {
  applyChannelRefinements,
  channelRefinements,
  settleChannelRefinements,
} from '../permit/channel-refinements.js';
import { consultTomes, permit } from '../permit/permit.js';
import type { Rights } from '../permit/rights.js';
import { checkPlaces, withStandIns } from '../places/check.js';
import { fillPlaces } from '../places/fill.js';
import { type Scene, wordsWithPlaces } from '../places/find.js';
import { FEW } from '../plan/caps.js';
import { plan } from '../plan/plan.js';
import type { Planning } from '../plan/planning.js';
import type { Selected } from '../plan/select.js';
import { selectAll } from '../plan/select.js';
import { pointsAt } from '../read/pointers.js';
import { bindValues, loadSettings } from '../read/prepare.js';
import { readKeepingNames } from '../read/saved-names.js';
import type { Cast } from './cast.js';

/** What a spell would do. */
export interface Planned {
  readonly prepared: Prepared;
  readonly rights: Rights;
  readonly selected: readonly Selected[];
  /** The notes so far, without those of planning, which a second planning makes anew. */
  readonly notes: readonly string[];
  readonly tasks: readonly Task[];
}

/** The steps of a cast that change nothing: read, permit, select and plan. */
export async function workOut(cast: Cast, planning: Planning, read?: Prepared): Promise<Planned> {
  const prepared = await prepare(cast, read);
  const { spell } = prepared;
  const isRefined = !cast.unattended && !cast.prospect && channelRefinements(cast).length > 0;
  const applied = isRefined ? await applyChannelRefinements(cast, spell) : [];
  const rights = await permit(cast, prepared, cast.via);
  cast.rights = rights;
  cast.spell = spell;
  await checkValues(cast, rights, prepared);
  const selectAndPlan = async (): Promise<Planned> => {
    const found = await selectAll(cast, rights, spell, cast.ward !== undefined);
    const thingsOf = (clause: Clause) => found.find((it) => it.clause === clause)?.things ?? [];
    if (isRefined) await settleChannelRefinements(cast, applied, thingsOf);
    // An undo reads no more than its cast changed, and must not be out of reach for that.
    if (spell.some(({ action }) => action.definition.spec.undoes))
      cast.meter.raiseLimit(Number.POSITIVE_INFINITY);
    const selected = await fillPlaces(sceneOf(cast), rights, found);
    const notes = [...cast.notes];
    return { prepared, rights, selected, notes, tasks: await plan(planning, rights, selected) };
  };
  const isSmall = spell.every((it) => isPointed(it) && wordsWithPlaces(it, cast).length === 0);
  return isSmall ? selectAndPlan() : cast.server.metered(cast.meter, selectAndPlan);
}

/** Checks the places in the spell's texts, and lets the tomes refuse it. */
export function checkValues(
  cast: Cast,
  rights: Rights,
  prepared: Prepared,
  all = prepared.spell,
): Promise<void> {
  checkPlaces(sceneOf(cast), rights, all);
  return consultTomes(cast, { ...prepared, spell: withStandIns(cast, prepared.spell) });
}

function sceneOf(cast: Cast): Scene {
  const { prospect, server, event } = cast;
  return { host: cast, subject: prospect?.subject ?? server.subject?.kind, event };
}

/** Such a clause reads only what the caster has named, so it is spared the cost of a meter. */
function isPointed({ objects }: Clause): boolean {
  return objects.every(
    (it) => it.steps.length === 0 && (typeOf(it)?.definition.spec.pointed ?? !typeOf(it)),
  );
}

/** Reads and checks the spell, and reads the values. */
async function prepare(cast: Cast, read: Prepared | undefined): Promise<Prepared> {
  const { ward, loan } = cast;
  const prepared = read ?? ward?.prepared ?? (await readKeepingNames(cast));
  checkAvailable(cast, prepared.uses);
  if (loan) await lend(cast, loan, prepared.spell);
  await loadSettings(cast, prepared.uses);
  const unbound = prepared.uses.filter((use) => !ward || pointsAt(use, MOVING));
  // Each of many values may cost a request, and those count towards the spell's budget.
  const values = unbound.reduce((sum, { parts }) => sum + (parts?.length ?? 0), 0);
  const bind = () => bindValues(cast, unbound);
  await (values > FEW ? cast.server.metered(cast.meter, bind) : bind()).catch(
    async (error: unknown) => {
      // Someone who may not cast the spell at all is told that, and not how to mend it.
      if (error instanceof SpellError && !prepared.uses.some((use) => use.argParts)) {
        await permit(cast, prepared, cast.via);
      }
      throw error;
    },
  );
  return prepared;
}
