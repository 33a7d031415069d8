import type { ServerSettings } from './server-settings.js';

/** The tome has the second name where an owner's tome keeps the first. */
const TOME_NAMES = ['activity', 'arcana-activity'];

/** The setting `activity counting`. It is asked at each message, and so read as it is stored. */
export function isCounting(
  { settings, isHouse }: { readonly settings: ServerSettings; isHouse(tome: string): boolean },
  serverId: string,
): boolean {
  return !TOME_NAMES.some(
    (tome) => settings.stored(serverId, tome, 'counting')?.[0] === 'off' && isHouse(tome),
  );
}
