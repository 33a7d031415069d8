import type { APIEmbed } from 'discord-api-types/v10';
import { cssColor } from '../context.js';
import { Picture } from './files.js';
import { Link } from './inline.js';
import { Markdown } from './markdown.js';
import { When } from './time.js';

export function Embed({ embed }: { embed: APIEmbed }) {
  const { author, title, url, description, fields, image, thumbnail, footer, timestamp } = embed;
  return (
    <div class="embed" style={{ borderLeftColor: cssColor(embed.color) }}>
      <div class="embed-top">
        <div class="embed-text">
          {author && (
            <div class="embed-line embed-author">
              {author.icon_url && <Picture url={author.icon_url} />}
              <Link url={author.url}>{author.name}</Link>
            </div>
          )}
          {title && (
            <div class="embed-title">
              <Link url={url}>
                <Markdown text={title} />
              </Link>
            </div>
          )}
          {description && <Markdown text={description} />}
          {fields && fields.length > 0 && (
            <dl>
              {fields.map(({ name, value, inline }, index) => (
                <div key={index} class={inline ? 'inline' : undefined}>
                  <dt>
                    <Markdown text={name} />
                  </dt>
                  <dd>
                    <Markdown text={value} />
                  </dd>
                </div>
              ))}
            </dl>
          )}
        </div>
        {thumbnail && (
          <div class="thumbnail">
            <Picture url={thumbnail.url} />
          </div>
        )}
      </div>
      {image && <Picture url={image.url} />}
      {(footer || timestamp) && (
        <div class="embed-line embed-footer">
          {footer?.icon_url && <Picture url={footer.icon_url} />}
          {footer?.text}
          {footer && timestamp && ' •'}
          {timestamp && <When at={timestamp} />}
        </div>
      )}
    </div>
  );
}
