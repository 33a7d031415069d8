import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { PlannedStates } from '../plan/planning.js';
import { describePlan } from '../reply/preview.js';
import type { Cast } from '../run/cast.js';
import type { Services } from '../run/services.js';
import { workOut } from '../run/work-out.js';

/** Whom a spell that is being stored would touch if it ran now. Empty if it changes nothing. */
export async function foresee(cast: Cast, { store, locks }: Services): Promise<string> {
  try {
    const planning = { host: cast, journal: store.journal, states: new PlannedStates(locks) };
    const { tasks } = await workOut(cast, planning);
    const changing = tasks.filter(({ mode }) => mode !== 'answer');
    if (changing.length === 0) return '';
    return (await describePlan(changing, '**If it ran now:**', cast, false)).text;
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof SpellError)) throw error;
    return `If it ran now, it would be refused. ${error.message}`;
  }
}
