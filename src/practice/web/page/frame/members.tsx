import type { UserView } from '../../protocol.js';
import { rolesOf, usePage } from '../context.js';
import { Avatar, Name, openMemberMenu } from '../people.js';

/** Each member stands under their highest role that is listed apart. */
export function Members() {
  const page = usePage();
  const { view } = page;
  const members = view.users
    .filter(({ present }) => present)
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  const groupOf = (user: UserView) => rolesOf(view, user).find(({ hoist }) => hoist);

  return (
    <aside class="members" aria-label="Members">
      {[...view.roles.filter(({ hoist }) => hoist), undefined].map((role) => {
        const group = members.filter((user) => groupOf(user) === role);
        if (group.length === 0) return null;
        return (
          <section key={role?.id}>
            <h2>
              {role?.name ?? 'Members'} — {group.length}
            </h2>
            {group.map((user) => {
              const open = (event: MouseEvent) => openMemberMenu(page, event, user.id);
              const roles = rolesOf(view, user).map(({ name }) => name);
              return (
                <button
                  key={user.id}
                  type="button"
                  title={roles.join(', ')}
                  onClick={open}
                  onContextMenu={open}
                >
                  <Avatar id={user.id} />
                  <Name user={user} />
                </button>
              );
            })}
          </section>
        );
      })}
    </aside>
  );
}
