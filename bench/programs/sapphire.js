import { Command, container, SapphireClient } from '@sapphire/framework';
import { options } from './options.js';

class Me extends Command {
  constructor(context) {
    super(context, { name: 'me', requiredUserPermissions: ['ManageMessages'] });
  }

  messageRun(message) {
    return message.reply('1 member');
  }
}

const client = new SapphireClient({
  ...options,
  defaultPrefix: '!',
  loadMessageCommandListeners: true,
  baseUserDirectory: null,
});
await container.stores.loadPiece({ store: 'commands', name: 'me', piece: Me });
client.once('clientReady', () => console.log('Ready'));
await client.login(process.env.DISCORD_TOKEN);
