import { tome } from '../../spell/declare/define-tome.js';

/** The grammar knows where these may stand, and selecting does their work. */
export const conditions = () =>
  tome('conditions', { description: 'Going on, or not' }, (t) => {
    t.chapter({ permission: 'none', anywhere: true }, (c) => {
      c.action('if', {
        description: 'The clauses after it run only if this set has something in it',
        examples: ['if members joined:1m atleast:10 then pause-invites for:1h'],
        synonyms: ['when'],
        condition: 'something',
        answer: () => '',
      });
      c.action('unless', {
        description: 'The clauses after it run only if this set is empty',
        examples: ['unless messages within:1d then here say:"Anyone there?"'],
        condition: 'nothing',
        answer: () => '',
      });
    });
  });
