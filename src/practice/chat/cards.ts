import type { APIEmbed } from 'discord-api-types/v10';

/** A card as markdown, for the feed to frame. */
export function cardText({ author, title, description, fields, image, footer }: APIEmbed): string {
  const named = (fields ?? []).map(
    ({ name, value }) => `**${name}:**${value.includes('\n') ? '\n' : ' '}${value}`,
  );
  return [
    author?.name,
    title && `**${title}**`,
    description,
    ...named,
    image && `-# Picture: ${image.url.replace('attachment://', '')}`,
    footer && `-# ${footer.text}`,
  ]
    .filter(Boolean)
    .join('\n');
}
