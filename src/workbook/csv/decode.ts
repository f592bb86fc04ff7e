import { InputError } from '../../tables/diagnostics.js';

/** Node 20 decodes Windows-1252 as Latin-1, which lacks these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252. */
export function decodeText(bytes: Uint8Array, fileName: string): string {
  const text = decode(bytes);
  if (text.includes('\0'))
    throw new InputError(`${fileName} is not a text file. In Excel, use Save As and choose CSV UTF-8.`);
  return text;
}

function decode(bytes: Uint8Array): string {
  const start = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || zerosAt(1) > start.length / 4)
    return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || zerosAt(0) > start.length / 4)
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
  }
}
