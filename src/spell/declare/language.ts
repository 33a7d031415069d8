import { tome } from './define-tome.js';

/** The one word that belongs to the grammar itself. */
export const language = tome('language', { description: 'Words that join clauses' }, (t) => {
  t.type('them', {
    description: 'The first object of the clause before',
    examples: ['messages has:invite within:1h delete then them authors warn'],
    standsFor: 'previous',
    anywhere: true,
    get: () => [],
  });
});
