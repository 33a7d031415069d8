import { tome } from './define-tome.js';

/** The words that belong to the grammar itself. */
export const language = tome('language', { description: 'Words that join clauses' }, (t) => {
  t.type('them', {
    description: 'The first object of the clause before',
    examples: ['messages has:invite within:1h delete then them authors warn'],
    standsFor: 'previous',
    anywhere: true,
    get: () => [],
  });
  t.type('it', {
    description: 'What an earlier clause has made',
    examples: ['here say:"Read the rules" then it pin'],
    standsFor: 'made',
    pointed: true,
    get: () => [],
  });
});
