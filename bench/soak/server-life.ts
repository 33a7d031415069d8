import type { Person, PracticeGuild } from 'arcana-bot/testing';

type Message = ReturnType<Person['post']>;

export const EVENTS_PER_SERVER = 1000;
const TALKERS = 40;
const OFFENDERS = 2;
const HOLD = '5s';

/** What happens in one server: mostly talk, and now and then something that leaves a mark. */
export class ServerLife {
  /** Each should be deleted, and get its author one warning. */
  readonly adverts: Message[] = [];
  /** Each should be given a role for a few seconds. */
  readonly guests: Person[] = [];
  readonly #talkers: Person[];
  readonly #offenders: Person[];
  #latest: Message | undefined;
  #visitor: Person | undefined;

  constructor(
    readonly guild: PracticeGuild,
    private readonly number: number,
  ) {
    this.#talkers = guild.crowd('talker', TALKERS);
    this.#offenders = guild.crowd(`offender${number}-`, 2 * OFFENDERS);
    guild.role('Guest');
  }

  /** The servers are out of step, so that every moment has events of every sort. */
  step(round: number): void {
    const turn = (round + this.number * 37) % EVENTS_PER_SERVER;
    const talker = this.#talkers[round % TALKERS] as Person;
    const latest = this.#latest;
    if (turn === 0) this.offend();
    else if (turn % 500 === 251) this.#comeOrGo();
    else if (latest && turn % 200 === 3) latest.edit({ content: `${latest.content} (I mean 2)` });
    else if (latest && turn % 200 === 103) this.#withdraw(latest);
    else if (latest && turn % 25 === 7) latest.reactions.add('👍', talker.user);
    else this.#talk(talker, turn);
  }

  /** An advert for the wards, and a timed spell of a moderator's. */
  offend(): void {
    const [advertiser, guest] = this.#offenders.splice(0, 2) as [Person, Person];
    this.adverts.push(advertiser.post('Come to discord.gg/elsewhere'));
    this.guests.push(guest);
    this.guild.mod.post(`!${guest} grant:Guest for:${HOLD}`);
  }

  #talk(talker: Person, turn: number): void {
    const earlier = this.#latest;
    const link = turn % 50 === 1 ? ' https://example.org/maps' : '';
    const text = `Has anyone tried level ${turn} of the new map?${link}`;
    this.#latest = talker.post(text, { replyTo: turn % 10 === 2 ? earlier : undefined });
    // Or it would be the practice server that runs out of memory.
    earlier?.channel.history.delete(earlier.id);
  }

  #withdraw(message: Message): void {
    message.delete();
    this.#latest = undefined;
  }

  #comeOrGo(): void {
    const visitor = this.#visitor;
    visitor?.model.remove();
    this.#visitor = visitor ? undefined : this.guild.member('visitor', { joined: 0 });
  }
}
