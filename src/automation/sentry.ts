import { Cast } from '../bot/cast.js';
import { Cooldown } from '../bot/cooldown.js';
import {
  bindValues,
  MOVING,
  type Prepared,
  pointsAt,
  readAndCheck,
  readySettings,
} from '../bot/prepare.js';
import type { Outcome } from '../bot/run.js';
import type { Outlet, Scene } from '../bot/scene.js';
import { tryOut } from '../bot/trial.js';
import { Refusal, SpellError } from '../spell/errors.js';
import { code } from '../spell/text.js';
import { type Backstage, lastRun } from './backstage.js';
import type { Digest } from './digest.js';
import { Gate } from './gate.js';
import { type Happening, WARD_EVENTS, WARDS, type Ward } from './wards.js';

/** A flood beyond this is dropped, or it would fill the memory while Discord limits the rate. */
const LONGEST_QUEUE = 5000;
/** A ward's report goes to the digest and not to the channel of the event. */
const NOWHERE: Outlet = { send: async () => ({ edit: async () => {} }) };

/** Keeps one ward checked and ready, and casts it for one event at a time. */
export class Sentry {
  readonly #cooldown = new Cooldown();
  /** By the kind of `here`, which decides what the words after it mean. */
  #prepared = new Map<string, Prepared>();
  #gate: Gate | undefined;
  #queue: Promise<void> = Promise.resolve();
  #queued = 0;

  constructor(
    private readonly serverId: string,
    private readonly ward: Ward,
    private readonly backstage: Backstage,
    private readonly digest: Digest,
  ) {}

  standsFor({ spell, authorId, event, channelId, savedAt }: Ward): boolean {
    const { ward } = this;
    const isSame = spell === ward.spell && event === ward.event && savedAt === ward.savedAt;
    return isSame && authorId === ward.authorId && channelId === ward.channelId;
  }

  forget(): void {
    this.#prepared = new Map();
    this.#gate = undefined;
  }

  notice(happening: Happening, now: number): void {
    if (this.#gate && !this.#gate.admits(happening.subject.item, now, happening.channel)) return;
    const { track, services } = this.backstage;
    if (this.#queued >= LONGEST_QUEUE) {
      services.logger.debug(
        { server: this.serverId, ward: this.ward.name },
        'A ward dropped an event',
      );
      return;
    }
    this.#queued++;
    const turn = this.#queue.then(() => this.#respond(happening)).finally(() => this.#queued--);
    this.#queue = turn.catch(() => {});
    track(turn);
  }

  /** The stored ward, unless it has been paused, edited or deleted. */
  #current(): Ward | undefined {
    const ward = this.backstage.services.store.entries.get<Ward>(
      this.serverId,
      WARDS,
      this.ward.name,
    );
    return ward && !ward.paused && this.standsFor(ward) ? ward : undefined;
  }

  async #respond(happening: Happening): Promise<void> {
    if (this.backstage.casts.closed || !this.#current()) return;
    const scene = await this.#scene(happening);
    const outcome = await this.#cast(scene, happening);
    if (outcome.state === 'nothing' || outcome.state === 'repeated') return;
    // What holds only in the event's channel, such as a rule, is no reason to stop everywhere.
    const paused = outcome.lasting ? await this.#whyBroken() : undefined;
    if (outcome.lasting && !paused && !outcome.text.startsWith('I need')) return;

    const { store, clock } = this.backstage.services;
    const current = this.#current();
    if (!current) return;
    const last = lastRun(clock.now(), outcome);
    await store.entries.set(this.serverId, WARDS, current.name, { ...current, last, paused });
    this.#report(scene, outcome, paused);
  }

  #scene(happening?: Happening): Promise<Scene> {
    const { serverId, ward } = this;
    const channelId = happening?.channelId ?? ward.channelId;
    return this.backstage.stage.scene({
      serverId,
      channelId,
      userId: ward.authorId,
      subject: happening?.subject,
    });
  }

  #request(scene: Scene, key: string) {
    const { name, spell, savedAt } = this.ward;
    return {
      text: spell,
      sourceId: `ward:${name}:${savedAt}:${key}`,
      scene,
      outlet: NOWHERE,
      origin: `ward ${name}`,
    };
  }

  async #cast(scene: Scene, { key, subject }: Happening): Promise<Outcome> {
    if (scene.trouble) return { state: 'refused', text: scene.trouble, lasting: true };
    if (subject.kind === 'messages' && !scene.caster.sees(scene.channelId, true)) {
      return { state: 'refused', text: '', lasting: true };
    }
    const request = this.#request(scene, key);
    let prepared = this.#prepared.get(scene.place);
    try {
      prepared ??= await this.#prepare(new Cast(request, this.backstage.services));
    } catch (error) {
      if (!(error instanceof SpellError)) throw error;
      return { state: 'refused', text: error.message, lasting: true };
    }
    const outlet = answers(prepared) ? scene.outlet(scene.channelId) : NOWHERE;
    return this.backstage.casts.start({
      ...request,
      outlet,
      ward: { prepared, cooldown: this.#cooldown },
    });
  }

  async #prepare(cast: Cast): Promise<Prepared> {
    const ready = this.#prepared;
    const prepared = await readAndCheck(cast, this.ward.spell);
    await readySettings(cast, prepared.uses);
    const fixed = prepared.uses.filter((use) => !pointsAt(use, MOVING));
    await bindValues(cast, fixed);
    ready.set(cast.scene.place, prepared);
    if (ready === this.#prepared) this.#gate = new Gate(cast, prepared);
    return prepared;
  }

  /** Checks the ward as it was checked on saving. */
  async #whyBroken(): Promise<string | undefined> {
    const scene = await this.#scene();
    if (scene.trouble) return scene.trouble;
    try {
      const cast = new Cast(this.#request(scene, ''), this.backstage.services);
      await tryOut(cast, this.ward.spell, { subject: WARD_EVENTS[this.ward.event] });
      return undefined;
    } catch (error) {
      if (error instanceof SpellError || error instanceof Refusal) return error.message;
      throw error;
    }
  }

  #report(scene: Scene, outcome: Outcome, paused: string | undefined): void {
    const { settings } = this.backstage.services;
    const { name, channelId } = this.ward;
    const log = settings.logChannelId(this.serverId);
    const prepared = this.#prepared.get(scene.place);
    const hasSpoken = outcome.state === 'done' && prepared && answers(prepared);
    if (outcome.state === 'previewed' || (hasSpoken && !(log && outcome.number))) return;
    const home = log ?? channelId;
    const outlet = scene.outlet(scene.mayPostIn(home) || !paused ? home : undefined);
    if (paused) {
      const resume = code(`${settings.prefix(this.serverId)}wards name:${name} resume`);
      this.backstage.track(
        outlet.send({ content: `Ward ${name} is paused. ${paused}\n${resume} starts it again.` }),
      );
      return;
    }
    const text = hasSpoken ? 'Done.' : outcome.text.replace(/\n-# .*/g, '').replaceAll('\n', ' ');
    const number = outcome.number ? ` (cast ${outcome.number})` : '';
    this.digest.tell(home, outlet, `Ward ${name}${number}: ${text}`);
  }
}

/** Whether the spell has something to show in the channel of the event. */
function answers({ spell }: Prepared): boolean {
  return spell.some(({ action }) => action.definition.plain || action.definition.spec.answer);
}
