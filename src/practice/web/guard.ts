import type { IncomingMessage } from 'node:http';

/** The page may load only what this server holds, and no other page may frame or read it. */
export const SAFETY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'X-DNS-Prefetch-Control': 'off',
  'Cache-Control': 'no-store',
};

/**
 * Any site that the user has open can make their browser call 127.0.0.1. It gives itself away by
 * its Origin, or by its Host if it has pointed a name of its own at this address.
 */
export function isFromOurPage({ headers, socket }: IncomingMessage): boolean {
  const { host, origin, upgrade } = headers;
  const hosts = ['127.0.0.1', 'localhost'].map((name) => `${name}:${socket.localPort}`);
  if (!host || !hosts.includes(host)) return false;
  if (origin !== undefined || upgrade) return origin === `http://${host}`;
  const isForeign = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));
  // Following a link to the page shows the other site nothing.
  return !isForeign || headers['sec-fetch-dest'] === 'document';
}
