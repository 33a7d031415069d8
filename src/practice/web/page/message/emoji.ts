interface Emoji {
  id?: string | null;
  name?: string | null;
}

/** A custom emoji's picture is on Discord's servers, so its name stands for it. */
export function emojiText(emoji: Emoji | null | undefined): string {
  return emoji?.id ? `:${emoji.name}:` : (emoji?.name ?? '');
}
