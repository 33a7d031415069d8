import { visible } from './characters.js';

/** Where a link leads, as a browser reads it. */
export interface Link {
  readonly url: string;
  /** In lower case, and in punycode if it has other letters than ASCII. */
  readonly host: string;
  readonly path: string;
}

/** Discord makes links of its own short addresses too. Other bare domains are often file names. */
const WRITTEN =
  /https?:\/\/[^\s<]+|(?<![a-z\d.@-])(?:www\.(?=[\p{L}\p{N}])|discord(?:\.gg|\.gift|(?:app)?\.com\/invite)\/(?=\w))[^\s<]+/giu;
const MAYBE_WRITTEN = /\/|www\./i;
const TAIL = new Set('.,:;!?"\'*_~|]>。、！？）」』”’»…');

/** An address without the punctuation of the sentence round it. */
export function withoutTail(address: string): string {
  let unopened = address.includes(')') ? address.split(')').length - address.split('(').length : 0;
  let end = address.length;
  while (TAIL.has(address.charAt(end - 1)) || (address[end - 1] === ')' && unopened-- > 0)) end--;
  return address.slice(0, end);
}

/** No name server knows such a host, and encoding it takes quadratic time. */
function hasHugeHost(address: string): boolean {
  const host = /^https?:[/\\]*(?:[^/\\?#]*@)?([^/\\?#]*)/i.exec(address)?.[1] ?? '';
  return host.length > 1000 && host.replace(/[ -~]+/g, '').length > 1000;
}

/** Reads a web address, or one that opens Discord's app. */
export function addressOf(written: string): Link | undefined {
  const address = visible(written)
    .replace(/[\t\n]/g, '')
    .replace(/^discord:\/\/[^/]*/i, 'https://discord.com');
  if (!/^https?:/i.test(address) || hasHugeHost(address)) return undefined;
  try {
    const { href, hostname, pathname } = new URL(address);
    return { url: href, host: hostname.replace(/\.$/, ''), path: pathname };
  } catch {
    return undefined;
  }
}

/** The links in text that has no markup. */
export function linksIn(text: string): Link[] {
  if (!MAYBE_WRITTEN.test(text)) return [];
  return (text.match(WRITTEN) ?? []).flatMap(
    (found) => addressOf(withoutTail(/^h/i.test(found) ? found : `https://${found}`)) ?? [],
  );
}

/** Text without its percent-encoding, as far as that is sound. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(/%[2-7][\da-f]/gi, (code) => decodeURIComponent(code));
  }
}

const LONGEST_HOST = 253;

/** Domains, each with its subdomains. A test costs the same however many there are. */
export class Domains {
  readonly #hosts = new Set<string>();
  readonly #pages = new Set<string>();

  /** An entry may be a pasted address. With a path it stands for that page, not the whole site. */
  constructor(entries: Iterable<string>) {
    for (const entry of entries) {
      const bare = entry.trim().replace(/^<?(?:https?:\/\/)?\*?\.?|>$/gi, '');
      const link = addressOf(`https://${bare}`);
      if (link?.path === '/') this.#hosts.add(link.host);
      else if (link) this.#pages.add(link.host + pageOf(link));
    }
  }

  /** How many of the entries could be read, each counted once. */
  get size(): number {
    return this.#hosts.size + this.#pages.size;
  }

  has(link: Link): boolean {
    const page = this.#pages.size > 0 && pageOf(link);
    let dot =
      link.host.length > LONGEST_HOST
        ? link.host.indexOf('.', link.host.length - LONGEST_HOST)
        : -1;
    do {
      const host = link.host.slice(dot + 1);
      if (this.#hosts.has(host) || (page && this.#pages.has(host + page))) return true;
      dot = link.host.indexOf('.', dot + 1);
    } while (dot >= 0);
    return false;
  }
}

const pageOf = ({ path }: Link) => decoded(path).toLowerCase().replace(/\/$/, '');
