import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { Code, Link, Mention, Spoiler } from './inline.js';
import { type Markup, parse } from './markup.js';
import { Timestamp } from './time.js';

export function Markdown({ text, children }: { text: string; children?: ComponentChildren }) {
  const drawn = useMemo(() => parse(text.trim()).map(draw), [text]);
  return (
    <div class="markdown" dir="auto">
      {drawn}
      {children}
    </div>
  );
}

function draw(markup: Markup): ComponentChildren {
  if (typeof markup === 'string') return markup;
  const { kind, found } = markup;
  const { text = '', sign = '', id = '', url = found.quiet ?? '', bullet = '' } = found;
  const inner = markup.children.map(draw);
  switch (kind) {
    case 'escape':
    case 'emoji':
      return text;
    case 'block':
      return <pre>{text}</pre>;
    case 'code':
      return <Code text={text.replace(/^ (?=`)|(?<=`) $/g, '')} />;
    case 'quote':
      return <blockquote>{inner}</blockquote>;
    case 'heading':
      return <strong class={`heading level-${found.level?.length}`}>{inner}</strong>;
    case 'subtext':
      return <small class="subtext">{inner}</small>;
    case 'item':
      return (
        <div class={found.indent ? 'item nested' : 'item'}>
          <span>{bullet.endsWith('.') ? bullet : '•'}</span>
          <div>{inner}</div>
        </div>
      );
    case 'mention':
      return <Mention sign={sign} id={id} />;
    case 'crowd':
    case 'command':
      return <span class="mention">{text}</span>;
    case 'time':
      return <Timestamp time={Number(found.seconds) * 1000} style={found.style ?? 'f'} />;
    case 'masked':
      return <Link url={url}>{inner}</Link>;
    case 'link':
      return <Link url={url} />;
    case 'spoiler':
      return <Spoiler>{inner}</Spoiler>;
    case 'bold':
      return <strong>{inner}</strong>;
    case 'underline':
      return <u>{inner}</u>;
    case 'strike':
      return <s>{inner}</s>;
    case 'italic':
    case 'slanted':
      return <em>{inner}</em>;
  }
}
