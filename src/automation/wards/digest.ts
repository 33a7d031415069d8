import type { Outlet } from '../../bot/model/outlet.js';
import { shorten } from '../../spell/syntax/text.js';
import { SECOND } from '../../time/duration.js';
import type { CastStarter } from '../cast-starter.js';

const WINDOW = 30 * SECOND;
const LONGEST = 1800;

interface Window {
  readonly outlet: Outlet;
  readonly lines: Set<string>;
  /** What has been said in this window already. */
  readonly said: Set<string>;
  untold: number;
  readonly callOff: () => void;
}

/** Posts a channel's first report at once, and those that follow it together, twice a minute. */
export class Digest {
  readonly #windows = new Map<string, Window>();

  constructor(private readonly starter: CastStarter) {}

  tell(channelId: string, outlet: Outlet, line: string): void {
    const window = this.#windows.get(channelId);
    const text = shorten(line, LONGEST);
    if (!window) this.#post(channelId, outlet, [text]);
    else if (window.said.has(text) || window.lines.has(text)) return;
    else if ([...window.lines, text].join('\n').length > LONGEST) window.untold++;
    else window.lines.add(text);
  }

  close(): void {
    for (const channelId of [...this.#windows.keys()]) this.#flush(channelId);
    for (const { callOff } of this.#windows.values()) callOff();
  }

  #post(channelId: string, outlet: Outlet, lines: string[]): void {
    const { services, track } = this.starter;
    const callOff = services.clock.after(WINDOW, () => this.#flush(channelId));
    this.#windows.set(channelId, {
      outlet,
      lines: new Set(),
      said: new Set(lines),
      untold: 0,
      callOff,
    });
    track(outlet.send({ content: lines.join('\n') }));
  }

  #flush(channelId: string): void {
    const { outlet, lines, untold, callOff } = this.#windows.get(channelId) as Window;
    callOff();
    this.#windows.delete(channelId);
    const more = untold > 0 ? [`… and ${untold} more runs, which the journal lists.`] : [];
    if (lines.size + untold > 0) this.#post(channelId, outlet, [...lines, ...more]);
  }
}
