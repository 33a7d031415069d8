import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { Definition } from '../../spell/words/definition.js';
import type { GetHouse } from '../house.js';
import { defineCancel } from './cancel.js';
import { defineRefine } from './refine.js';

const hasTargets = ({ spec }: Definition) => !spec.params || spec.topic !== undefined;
const changesTargets = ({ spec }: Definition) => !spec.params && !spec.answer;

/** The refinements that serve every tome's actions, and the words that answer a question. */
export const refinementsTome = (house: GetHouse) =>
  tome('casting', { description: 'Preview, confirm, and options for any action' }, (t) => {
    t.refinement('for', {
      description: 'Reverses the action after this long',
      examples: ['here lock for:30m'],
      synonyms: ['duration', 'time', 'temp'],
      value: 'duration',
      fits: (action) => action.reversible,
    });
    t.refinement('reason', {
      description: "Why, for Discord's audit log",
      examples: ['@x kick reason:"spam again"'],
      synonyms: ['because'],
      plainText: true,
      value: 'text',
      fits: changesTargets,
    });
    t.refinement('preview', {
      description: 'Shows what the whole spell would touch, and changes nothing',
      examples: ['members joined:10m ban preview'],
      synonyms: ['dry-run', 'dryrun'],
      floats: true,
      fits: () => true,
    });
    t.refinement('yes', {
      description: 'Skips the question before a large change',
      examples: ['members joined:10m ban yes'],
      synonyms: ['force'],
      fits: hasTargets,
    });
    t.refinement('ask', {
      description: 'Shows this text and asks first, if the action has any target',
      examples: ['@x warned:5 warn ask:"They have five warnings already"'],
      value: 'text',
      fits: changesTargets,
    });
    t.refinement('quiet', {
      description: 'A ward or schedule reports only what fails. The journal still has every run',
      examples: ['ward points on:message cooldown:1m this humans authors award:points quiet'],
      synonyms: ['silent'],
      fits: changesTargets,
    });
    t.refinement('max', {
      description: 'Changes nothing if there are more targets than this',
      examples: ['members joined:1m timeout for:1h max:500'],
      value: 'count',
      fits: changesTargets,
    });
    t.refinement('to', {
      description: 'Sends the answer to another channel',
      examples: ['members joined:1d list to:#staff'],
      value: 'channel',
      fits: () => true,
    });
    t.refinement('notify', {
      description: 'Pings a role or member with the answer, if you could ping them yourself',
      examples: ['threads list notify:@Helpers'],
      value: 'audience',
      fits: ({ spec }) => !spec.params && spec.answer !== undefined,
    });

    defineRefine(t, house);

    t.chapter({ permission: 'none', anywhere: true }, (c) => {
      c.action('confirm', {
        description: 'Answers yes to your open question',
        examples: ['confirm'],
        params: {},
        shows: () => true,
        run(_, { cast, options }) {
          if (options.preview) return 'Your question is still open.';
          if (cast.unattended || cast.server.caster.each)
            throw new Refusal('Only a person can confirm, in their own words.');
          return house().services.questions.answer(cast.server, 'confirm')
            ? ''
            : 'You have nothing to confirm here.';
        },
      });
      defineCancel(c, house);
    });
  });
