import { SUBJECT_GONE } from '../../bot/model/request.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { defineKinds } from './kinds.js';
import { defineValues, subjectOf } from './values.js';

/** Discord's kinds and value types, which every other tome builds on. */
export const discord = tome('discord', { description: 'What a spell can point at' }, (t) => {
  defineKinds(t);
  defineValues(t);

  t.type('this', {
    description: "The message that you reply to, or a ward's subject",
    examples: ['this pin'],
    standsFor: 'subject',
    pointed: true,
    async get(call) {
      const subject = await subjectOf(call);
      if (!subject) throw new Refusal(SUBJECT_GONE);
      return [subject];
    },
  });

  t.type('here', {
    description: 'This channel or thread',
    examples: ['here slowmode:30s'],
    kind: 'channels',
    standsFor: 'place',
    pointed: true,
    get: ({ channel }) => [channel as never],
  });
});
