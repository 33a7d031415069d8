interface Step {
  title: string;
  /** In these texts, a spell in backticks begins with `!`, whatever the server's prefix is. */
  text: string;
  /** Without the prefix. */
  spell?: string;
  scenario?: string;
  /** Shown in place of the text, once the spell has been sent or the scenario played. */
  after: string;
}

export const STEPS: Step[] = [
  {
    title: 'Your first spell',
    text: 'A raid has begun in your server. A spell names a set and narrows it.',
    spell: 'members joined:1h no-avatar',
    after: 'Those are the raiders. lena is new too, but has a picture, so she is left out.',
  },
  {
    title: 'Add a verb',
    text: 'Any verb works on any set that it fits. Arcana asks before it does much harm.',
    spell: 'members joined:1h no-avatar ban',
    after: 'Read whom it would hit, and press Confirm. The report has a button to undo it.',
  },
  {
    title: 'Leave a ward',
    text: 'A ward is a spell that casts itself when something happens.',
    spell:
      'ward scam on:message this contains:"free nitro" delete then them authors timeout for:1h',
    after: 'From now on it reads every message.',
  },
  {
    title: 'Try the ward',
    text: 'Three hacked members are about to post a scam in every channel.',
    scenario: 'scam',
    after: 'The ward stops each at their first message. Move the clock an hour on to free them.',
  },
  {
    title: 'A moderator goes rogue',
    text: 'This one does not use the bot: they ban and delete by hand.',
    scenario: 'rogue',
    after: 'Members are gone, and so is #art.',
  },
  {
    title: 'Undo the rogue',
    text: 'What anyone has done to the server is a set too, so it can be narrowed and undone.',
    spell: 'changes by:@rogue within:1h undo',
    after: 'Press Confirm, and watch #art come back. Then `!setup` guards against all of this.',
  },
];
