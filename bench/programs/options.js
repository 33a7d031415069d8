const { DISCORD_API_URL: api, DISCORD_REQUESTS_PER_SECOND: allowance } = process.env;
if (!api) throw new Error('The peers run only against the practice server.');

/** What a moderation bot has to listen to. */
export const options = {
  intents: ['Guilds', 'GuildMembers', 'GuildMessages', 'MessageContent'],
  rest: { api, globalRequestsPerSecond: Number(allowance) },
};
