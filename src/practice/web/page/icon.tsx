/** Strokes on a grid of 24 by 24. */
const PATHS = {
  text: 'M10 4 8 20M17 4l-2 16M5 9h15M4 15h15',
  announcement: 'M4 10v4h4l10 5V5L8 10zM8 14l1 6',
  voice: 'M4 9v6h4l5 4V5L8 9zM17 8q3 4 0 8',
  forum: 'M3 5h13v9H8l-4 3v-3H3zM19 9h2v9h-1v3l-4-3h-5',
  thread: 'M7 3v9q0 4 4 4h8',
  direct: 'M4 5h16v11h-9l-5 4v-4H4z',
  category: 'm7 10 5 5 5-5',
  bars: 'M4 6h16M4 12h16M4 18h16',
  members: 'M9 4a3.5 3.5 0 1 0 .01 0M3 20q0-6 6-6t6 6M16 5q4 3 0 6M18 14q3 2 3 6',
  plus: 'M12 6v12M6 12h12',
  send: 'M5 12 3 4l18 8-18 8 2-8h8',
  close: 'm6 6 12 12M18 6 6 18',
  more: 'M5 12h.5M12 12h.5M19 12h.5',
  file: 'M6 3h8l4 4v14H6zM14 3v5h4',
  clock: 'M12 3a9 9 0 1 0 .01 0M12 7v5l3 2',
  out: 'M10 5H5v14h14v-5M14 4h6v6M20 4l-9 9',
  person: 'M12 4a4 4 0 1 0 .01 0M5 20q0-5 7-5t7 5',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: keyof typeof PATHS;
  label: string;
  class?: string;
  disabled?: boolean;
  onClick(event: MouseEvent): void;
}

export function IconButton({ icon, label, class: extra = '', ...rest }: IconButtonProps) {
  return (
    <button type="button" class={`icon-button ${extra}`} aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
