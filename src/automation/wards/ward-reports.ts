import type { Outlet } from '../../bot/model/outlet.js';
import type { Outcome } from '../../bot/model/request.js';
import type { ServerLink } from '../../bot/model/server-view.js';
import { code, shorten } from '../../spell/syntax/text.js';
import type { CastStarter } from '../cast-starter.js';
import { Digest } from './digest.js';
import type { Ward } from './ward.js';

/** Tells what wards do: in the log channel, or else where each was saved. */
export class WardReports {
  readonly #digest: Digest;

  constructor(private readonly starter: CastStarter) {
    this.#digest = new Digest(starter);
  }

  /** A spell that `answers` has posted its own report, so only the log still wants one. */
  ran(server: ServerLink, ward: Ward, outcome: Outcome, answers: boolean): void {
    if (outcome.quiet) return;
    const log = this.#logOf(server);
    const hasSpoken = answers && outcome.state === 'done';
    if (outcome.state === 'previewed' && answers) return;
    if (hasSpoken && !(log && outcome.number)) return;

    const to = log ?? ward.channelId;
    const isSecret = !log && server.mayPostIn(to) && server.leaks(server.channelId, to);
    const report = !log && server.isPublic(to) ? (outcome.nameless ?? outcome.text) : outcome.text;
    const text = hasSpoken || isSecret ? `${outcome.state}.` : oneLine(report);
    const number = outcome.number ? ` (cast ${outcome.number})` : '';
    this.#digest.tell(
      to,
      outletTo(server, to),
      `Ward ${ward.name}${ward.watching ? ' (watching)' : number}: ${text}`,
    );
  }

  /** With no channel to say it in, the owner is told: the ward's author may be gone. */
  async paused(server: ServerLink, { name, channelId }: Ward, why: string): Promise<void> {
    const { services, links, track } = this.starter;
    const { serverId = '', ownerId: userId } = server;
    const spell = `wards name:${name} resume`;
    const resume = code(services.settings.prefix(serverId) + spell);
    const content = `Ward ${name} is paused. ${shorten(why, 1200)}\n${resume} starts it again.`;
    const to = [this.#logOf(server), channelId].find((id) => id && server.mayPostIn(id));
    if (!to) {
      const owner = await links.open({ serverId, channelId, userId });
      return track(owner.outlet().send({ content }));
    }
    const face = { label: 'Take it over', style: 'primary', spell } as const;
    const button = await services.controls.triggers.button(serverId, face, 0);
    track(server.outlet(to).send({ content, buttons: [button] }));
  }

  close(): void {
    this.#digest.close();
  }

  #logOf({ serverId = '' }: ServerLink): string | undefined {
    return this.starter.services.settings.logChannelId(serverId);
  }
}

function outletTo(server: ServerLink, channelId: string): Outlet {
  return server.outlet(server.mayPostIn(channelId) ? channelId : undefined);
}

/** Without the small print. */
function oneLine(report: string): string {
  return report.replace(/\n-# .*/g, '').replace(/\n+/g, ' ');
}
