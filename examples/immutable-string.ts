import { chain } from 'arcana-bot/dsl';

export class Phrase {
  constructor(readonly text: string) {}

  reverse(): Phrase {
    return new Phrase([...this.text].reverse().join(''));
  }

  upperCase(): Phrase {
    return new Phrase(this.text.toUpperCase());
  }
}

export const original = new Phrase('stressed');

export const changed = chain(original, ({ reverse, upperCase }) => {
  reverse();
  upperCase();
});
