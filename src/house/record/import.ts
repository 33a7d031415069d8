import type { Cast } from '../../bot/run/cast.js';
import { allMembers } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { escapeText, shorten } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import type { GetHouse } from '../house.js';
import type { ImportPlan } from './import-plan.js';

/** The files of one import. */
interface History {
  readonly id: string;
  readonly label: string;
  /** Absent once the cast that had the files has ended. */
  readonly plan?: ImportPlan;
}

/** A cast plans again after its question, and need not read the files twice for that. */
const histories = new WeakMap<Cast, History>();

async function readHistory(house: GetHouse, cast: Cast): Promise<History> {
  // The parsers are loaded only by a server that moves in.
  const { checkSize } = await import('../../imports/read-cases.js');
  const { planImport } = await import('./import-plan.js');
  const attached = cast.attached;
  checkSize(attached?.size ?? 0);
  const files = (await attached?.bytes()) ?? [];
  const id = `import:${cast.sourceId}`;
  const step = (progress: string): void => {
    cast.abort.signal.throwIfAborted();
    cast.showProgress(progress);
  };
  const { store } = house().services;
  const plan = await planImport(files, { store, serverId: cast.serverId, importId: id, step });
  return { id, label: shorten(files.map(({ name }) => name).join(', '), 100), plan };
}

/** An imported warning counts like any other, so it is no way to warn a superior. */
async function checkRank(call: Context, targetIds: ReadonlySet<string>): Promise<void> {
  const { server } = call.cast;
  if (server.caster.lacks(['Administrator']).length === 0) return;
  const present = server.hasIntent('GuildMembers')
    ? await allMembers(call)
    : [...call.guild.members.cache.values()];
  const above = present.find((it) => targetIds.has(it.id) && !server.caster.outranks(it));
  if (!above) return;
  throw new Refusal(
    `It has a case on ${escapeText(above.user.username)}, who ranks at or above you, so only an administrator can import it. Nothing was changed.`,
  );
}

export const importTome = (house: GetHouse) =>
  tome('imports', { description: "Bringing another bot's cases along" }, (t) => {
    const kind = t.kind<History>('histories', {
      singular: 'history',
      id: ({ id }) => id,
      label: ({ label }) => label,
      find: (ids) => ids.map((id) => ({ id, label: 'the imported cases' })),
    });

    t.action('import', {
      description:
        'Adds the cases in an attached export of Zeppelin or Red, or a CSV file. It punishes nobody',
      examples: ['cases import'],
      synonyms: ['migrate'],
      permission: ['ManageGuild', 'ModerateMembers'],
      botPermission: 'none',
      kind,
      topic: 'cases',
      params: {},
      done: 'Imported',
      stacks: true,
      alsoDoes: () => ['warn', 'note'],
      async targets(call) {
        const { cast } = call;
        if (!cast.attached) {
          throw new Refusal(
            "Attach the file to this spell: Zeppelin's export, the settings.json of Red's ModLog or Warnings, or a CSV.",
          );
        }
        const history = histories.get(cast) ?? (await readHistory(house, cast));
        histories.set(cast, history);
        const { fresh, summary, targetIds } = history.plan as ImportPlan;
        if (fresh === 0) throw new Refusal(summary.join('\n'));
        await checkRank(call, targetIds);
        return [history];
      },
      asks: ({ cast }) => histories.get(cast)?.plan?.summary.join('\n'),
      async apply({ plan }, { note }) {
        if (!plan) throw new Refusal('I no longer have the file. Cast it again to add the rest');
        note(await plan.perform());
      },
      reverse: ({ id }, _, { cast }) => house().services.store.imported.remove(cast.serverId, id),
    });
  });
