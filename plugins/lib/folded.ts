import { fold, type ValueType } from 'arcana-bot';

/** Text to search for, already in the form in which texts are compared. */
export const folded: ValueType<string> = {
  description: 'some text',
  keepsCommas: true,
  parse: fold,
};
