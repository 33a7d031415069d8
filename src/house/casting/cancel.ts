import { eachOf } from '../../bot/model/server-view.js';
import type { Run } from '../../bot/run/run.js';
import { parseAs } from '../../discord/words/tome-helpers.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { ValueType } from '../../spell/words/values.js';
import type { GetHouse } from '../house.js';

/** A cast by its number, or all those of one member. */
type Wanted = { readonly number: number } | { readonly casterId: string };

const castOrMember: ValueType<Wanted> = {
  description: 'a member, or the number of a cast',
  async parse(text, call) {
    if (/^#?\d{1,9}$/.test(text)) return { number: Number(text.replace('#', '')) };
    return { casterId: (await parseAs('member', text, call)).id };
  },
};

export function defineCancel(c: ChapterBuilder<unknown>, house: GetHouse): void {
  c.action('cancel', {
    description:
      "Answers no to your open question, or stops your running casts. An administrator can stop anyone's",
    examples: ['cancel', 'cancel @mod', 'cancel 12'],
    params: { which: { value: castOrMember, optional: true } },
    shows: () => true,
    run(_, { cast, options, args: { which } }) {
      const { services, casts } = house();
      const { caster } = cast.server;
      if (options.preview) return 'Nothing is cancelled in a preview.';
      if (!which && services.questions.answer(cast.server, 'cancel')) return '';
      const wanted = which ?? { casterId: caster.id };
      const isWanted = (run: Run) =>
        'number' in wanted
          ? run.number === wanted.number
          : run.cast.server.caster.id === wanted.casterId;
      const runs = casts.stoppable(cast).filter(isWanted);
      const whose =
        'casterId' in wanted ? wanted.casterId : (runs[0]?.cast.server.caster.id ?? caster.id);
      const mayStop = eachOf(caster).every(
        (it) => it.id === whose || it.lacks(['Administrator']).length === 0,
      );
      if (!mayStop) throw new Refusal("You need Administrator to stop others' casts.");
      for (const run of runs) run.watchdog.stop('cancelled');
      if (runs.length > 0) return 'Stopping.';
      return which ? 'I find no such cast running.' : 'You have nothing to cancel.';
    },
  });
}
