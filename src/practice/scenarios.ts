import { SCAM } from './community.js';
import type { PracticeGuild } from './kit/guild.js';
import type { Person } from './kit/person.js';
import type { GuildChannel } from './server/model/guild-channel.js';
import { holds, type Permission } from './server/model/permissions.js';

interface Scenario {
  title: string;
  does: string;
  /** Resolves to what came of it. Wards act after each step, so they can cut it short. */
  play(guild: PracticeGuild): Promise<string>;
}

const RAIDERS = 12;
const TAUNTS = [
  'THIS SERVER IS OURS NOW',
  'come to https://discord.gg/elsewhere',
  'RAID RAID RAID',
];
const HACKED = ['milo', 'hiro', 'ines'];
const SCAMMED_CHANNELS = ['general', 'art', 'help', 'off-topic'];

/** Trouble that can be started at any time, in the server that `arrangeCommunity` makes. */
export const SCENARIOS = {
  raid: { title: 'Raid', does: 'Let a dozen new accounts join and shout', play: raid },
  scam: { title: 'Scam wave', does: 'Let hacked members post a scam everywhere', play: scamWave },
  rogue: {
    title: 'Rogue moderator',
    does: 'Let a moderator delete, ban and rename by hand',
    play: goRogue,
  },
} satisfies Record<string, Scenario>;

/** Run before the bot starts, so that no ward takes the rogue for a newcomer. */
export function arrangeScenarios(guild: PracticeGuild): void {
  guild.member('rogue', { roles: ['Moderator', 'Verified'], joined: '10mo' });
}

async function raid(guild: PracticeGuild): Promise<string> {
  const { model, general } = guild;
  let [joined, posted, number] = [0, 0, 0];
  while (joined < RAIDERS && (model.invitesDisabledUntil ?? 0) <= model.world.clock.now()) {
    const name = `raider${++number}`;
    if (model.world.usersByName.has(name)) continue;
    const raider = guild.stranger(name, { created: '1h', avatar: false });
    await raider.join();
    const taunt = TAUNTS[joined++ % TAUNTS.length] as string;
    if (!mayWrite(raider, general)) continue;
    await raider.say(taunt);
    posted++;
  }
  const stopped = joined < RAIDERS ? ' Paused invites kept the rest out.' : '';
  return `${joined} of ${RAIDERS} raiders joined, and ${posted} wrote in #${general.name}.${stopped}`;
}

async function scamWave(guild: PracticeGuild): Promise<string> {
  let [posted, standing] = [0, 0];
  for (const person of HACKED.map((name) => guild.stranger(name))) {
    for (const channel of SCAMMED_CHANNELS.flatMap((name) => channelsNamed(guild, name))) {
      if (!mayWrite(person, channel)) continue;
      const { to: message } = await person.say(SCAM, { in: channel });
      posted++;
      if (!message.deleted) standing++;
    }
  }
  const tries = HACKED.length * SCAMMED_CHANNELS.length;
  return `${HACKED.length} hacked accounts tried to post a scam ${tries} times: ${posted} got through, and ${standing} were left standing.`;
}

async function goRogue(guild: PracticeGuild): Promise<string> {
  const rogue = guild.stranger('rogue');
  const done: string[] = [];
  for (const { needs, told, run } of misdeedsOf(rogue, guild)) {
    if (!rogue.present || !holds(rogue.model.permissions, needs)) {
      return done.length > 0
        ? `rogue ${done.join(', ')}, and was then stopped.`
        : 'rogue can do no harm without the role Moderator.';
    }
    await run();
    done.push(told);
  }
  return done.length > 0 ? `rogue ${done.join(', ')}.` : 'rogue finds nothing left to break.';
}

interface Misdeed {
  needs: Permission;
  told: string;
  run(): Promise<unknown>;
}

/** Only what is still there, and below the rogue, can be harmed. */
function* misdeedsOf(rogue: Person, guild: PracticeGuild): Generator<Misdeed> {
  const { byHand } = rogue;
  const victims = (...names: string[]) =>
    names
      .map((name) => guild.stranger(name))
      .filter((one) => one.present && !(rogue.present && one.model.outranks(rogue.model)));
  for (const role of [...guild.model.roles.values()].filter(({ name }) => name === 'Artist')) {
    yield { needs: 'ManageRoles', told: 'deleted the role Artist', run: () => byHand.delete(role) };
  }
  for (const channel of ['art', 'old-events'].flatMap((name) => channelsNamed(guild, name))) {
    const run = () => byHand.delete(channel);
    yield { needs: 'ManageChannels', told: `deleted #${channel.name}`, run };
  }
  for (const one of victims('femi', 'greta', 'elif')) {
    yield { needs: 'BanMembers', told: `banned ${one.name}`, run: () => byHand.ban(one) };
  }
  for (const one of victims('dev')) {
    const run = () => byHand.timeOut(one, '7d');
    yield { needs: 'ModerateMembers', told: `timed out ${one.name}`, run };
  }
  for (const one of victims('chiara')) {
    const run = () => byHand.setNick(one, 'sellout');
    yield { needs: 'ManageNicknames', told: `renamed ${one.name}`, run };
  }
  if (channelsNamed(guild, 'rogue-was-here').length === 0) {
    const run = () => byHand.createChannel('rogue-was-here');
    yield { needs: 'ManageChannels', told: 'made #rogue-was-here', run };
  }
}

/** Unlike `guild.channel`, this does not make one that is missing. */
function channelsNamed(guild: PracticeGuild, name: string): GuildChannel[] {
  return [...guild.model.channels.values()].filter((channel) => channel.name === name);
}

function mayWrite({ user }: Person, channel: GuildChannel): boolean {
  return !channel.deleted && channel.allows(user, 'SendMessages');
}
