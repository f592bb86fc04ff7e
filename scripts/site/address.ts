/** The address in `manifest.xml`, where `npm start` serves the add-in. */
export const LOCAL_ADDRESS = 'https://localhost:3000';

/** The folder that a site will be served from, without a final slash. Throws if Excel would not load from there. */
export function siteAddress(given: string | undefined): string {
  const example = 'such as: npm run site -- https://tools.example.com/messo';
  if (!given || !URL.canParse(given)) throw new Error(`Give the address that the site will have, ${example}`);
  const { protocol, origin, pathname, search, hash, username, password } = new URL(given);
  if (protocol !== 'https:') throw new Error(`Excel loads add-ins only over HTTPS. Give an address ${example}`);
  if (search || hash || username || password || /\.(html?|xml)$/i.test(pathname)) {
    throw new Error(`Give the folder alone, with no file, query or password, ${example}`);
  }
  return origin + pathname.replace(/\/+$/, '');
}

/** For XML and HTML alike. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function manifestFor(manifest: string, address: string): string {
  return manifest.replaceAll(LOCAL_ADDRESS, () => escapeMarkup(address));
}
