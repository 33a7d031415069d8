import type { MenuItem } from '../context.js';
import { type Point, Popup } from './popup.js';

export interface OpenMenu {
  label: string;
  items: MenuItem[];
  at: Point;
}

export function ContextMenu({ menu, onClose }: { menu: OpenMenu; onClose(): void }) {
  const { label, items, at } = menu;
  function choose(event: MouseEvent, item: MenuItem): void {
    // Until it is closed, nothing outside can take the focus.
    (event.currentTarget as Element).closest('dialog')?.close();
    onClose();
    item.run();
  }
  return (
    <Popup class="menu" label={label} at={at} onClose={onClose}>
      {[...new Set(items.map(({ group }) => group))].map((group) => (
        <section key={group} aria-label={group}>
          {group && <h2>{group}</h2>}
          {items
            .filter((item) => item.group === group)
            .map((item) => (
              <button
                key={item.label}
                type="button"
                class={item.danger ? 'danger' : undefined}
                onClick={(event) => choose(event, item)}
              >
                {item.label}
              </button>
            ))}
        </section>
      ))}
    </Popup>
  );
}
