import { once } from 'node:events';
import { WebSocket } from 'ws';

/** Speaks to the server as its page does. `view` is the last that was sent. */
export async function openTab(url: string) {
  const socket = new WebSocket(`${url}live`, { origin: new URL(url).origin });
  const waiting = [];
  const tab = {
    socket,
    view: undefined,
    ask: (request) =>
      new Promise((resolve) =>
        socket.send(JSON.stringify({ ...request, ticket: waiting.push(resolve) - 1 })),
      ),
    say: (text, more = {}) => tab.ask({ do: 'say', text, files: [], ...more }),
    texts: () => tab.view.messages.map(({ payload }) => payload.content).join('\n'),
  };
  socket.on('message', (data) => {
    const frame = JSON.parse(String(data));
    tab.view = frame.view ?? tab.view;
    waiting[frame.ticket]?.(frame);
  });
  await once(socket, 'open');
  await tab.ask({ do: 'look' });
  return tab;
}
