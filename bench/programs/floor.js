import { Client } from 'discord.js';
import { options } from './options.js';

const client = new Client(options);
client.on('messageCreate', (message) => {
  if (message.content === '!me count') message.reply('1 member');
});
client.once('clientReady', () => console.log('Ready'));
await client.login(process.env.DISCORD_TOKEN);
