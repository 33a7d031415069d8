import { useEffect, useState } from 'preact/hooks';
import { usePage } from '../context.js';
import { Icon } from '../icon.js';
import { Avatar } from '../people.js';
import { Spoiler } from './inline.js';

const AVATAR = /^https:\/\/cdn\.discordapp\.com\/(?:avatars\/(\d+)|embed\/avatars)\//;
const TEXT_FILE = /\.(txt|csv|json|md|log|arcana|spellbook)$/i;
const PREVIEW_LINES = 6;
const PREVIEW_LENGTH = 2000;

/** Where the page can load an attachment from. Any other address is outside, and has none. */
function useLocalPath(url: string): string | undefined {
  const { filesOrigin } = usePage().view;
  return url.startsWith(`${filesOrigin}/attachments/`) ? url.slice(filesOrigin.length) : undefined;
}

export function Picture({ url, alt }: { url: string; alt?: string | null | undefined }) {
  const path = useLocalPath(url);
  const [broken, setBroken] = useState<string>();
  const avatar = AVATAR.exec(url);
  if (avatar) return <Avatar id={avatar[1] ?? ''} />;
  if (!path || broken === path) {
    return (
      <span class="no-picture" title={path ? 'This is no picture.' : `Not loaded: ${url}`}>
        <Icon name="file" />
        <span>{alt ?? 'Picture from outside'}</span>
      </span>
    );
  }
  return (
    <a class="picture" href={path} target="_blank" rel="noreferrer">
      <img src={path} alt={alt ?? 'Picture'} onError={() => setBroken(path)} />
    </a>
  );
}

interface FileProps {
  url: string;
  name: string;
  size: number;
  isPicture?: boolean | undefined;
}

export function Attachment({ url, name, size, isPicture }: FileProps) {
  const shown = isPicture ? (
    <Picture url={url} alt={name} />
  ) : (
    <FileCard url={url} name={name} size={size} />
  );
  return name.startsWith('SPOILER_') ? <Spoiler>{shown}</Spoiler> : shown;
}

function FileCard({ url, name, size }: FileProps) {
  const path = useLocalPath(url);
  const [preview, setPreview] = useState('');

  useEffect(() => {
    if (!path || !TEXT_FILE.test(name)) return;
    fetch(path)
      .then((response) => (response.ok ? response.text() : ''))
      .then((text) => text.slice(0, PREVIEW_LENGTH).trimEnd().split('\n', PREVIEW_LINES).join('\n'))
      .then(setPreview, () => setPreview(''));
  }, [path, name]);

  return (
    <div class="file">
      {preview && <pre>{preview}</pre>}
      <div>
        <Icon name="file" />
        <a href={path} download={name}>
          {name}
        </a>
        <small class="muted">
          {size < 1024 ? `${size} bytes` : `${Math.round(size / 1024)} kB`}
        </small>
      </div>
    </div>
  );
}
