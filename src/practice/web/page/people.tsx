import { ApplicationCommandType } from 'discord-api-types/v10';
import type { UserView } from '../protocol.js';
import { byId, colorOf, type MenuItem, type Page, usePage } from './context.js';
import { Icon } from './icon.js';

/** Nobody here has a real picture, so an initial on a colour stands for one. */
export function Avatar({ id }: { id: string }) {
  const { view } = usePage();
  const user = byId(view.users, id);
  if (id === view.bot) return <img class="avatar" src="/icon.svg" alt="" />;
  if (!user?.hasAvatar) {
    return (
      <span class="avatar" aria-hidden="true">
        <Icon name="person" />
      </span>
    );
  }
  const hue = [...user.username].reduce((sum, letter) => sum * 31 + letter.charCodeAt(0), 7) % 360;
  return (
    <span class="avatar" aria-hidden="true" style={{ background: `hsl(${hue} 45% 38%)` }}>
      {[...user.name][0]?.toUpperCase()}
    </span>
  );
}

export function Name({ user }: { user: UserView | undefined }) {
  const { view } = usePage();
  return (
    <>
      <bdi class="name" style={{ color: colorOf(view, user) }}>
        {user?.name ?? 'Unknown user'}
      </bdi>
      {user?.bot && <span class="tag">APP</span>}
      {user?.timedOut && (
        <span class="timed-out" role="img" aria-label="timed out" title="Timed out">
          <Icon name="clock" />
        </span>
      )}
    </>
  );
}

export function openMemberMenu(page: Page, event: MouseEvent, id: string): void {
  const user = byId(page.view.users, id);
  if (!user) return;
  const become = { label: `Be ${user.name}`, run: () => page.ask({ do: 'look', as: id }) };
  page.openMenu(event, user.name, [
    { label: 'Mention', run: () => page.input.current?.append(`@${user.username} `) },
    ...(user.present && !user.bot && id !== page.view.me ? [become] : []),
    copyId(id),
    ...appsFor(page, ApplicationCommandType.User, id),
  ]);
}

export function copyId(id: string): MenuItem {
  return { label: 'Copy ID', run: () => navigator.clipboard.writeText(id) };
}

/** The bot's right-click commands for a member or a message. */
export function appsFor(
  { view, ask }: Page,
  type: ApplicationCommandType,
  target: string,
): MenuItem[] {
  return view.commands
    .filter((command) => command.type === type)
    .map(({ name }) => ({
      label: name,
      group: 'Apps',
      run: () => ask({ do: 'app', name, target }),
    }));
}
