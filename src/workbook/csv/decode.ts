import { InputError } from '../../tables/diagnostics.js';

const SAVE_AS_UTF8 = 'In Excel, use Save As and choose CSV UTF-8.';
/** Node 20 decodes Windows-1252 as Latin-1, which lacks these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is Windows-1252, with a notice. */
export function decodeText(bytes: Uint8Array, fileName: string): { text: string; notice?: string } {
  const unicode = decodeUnicode(bytes);
  const text = unicode ?? decodeWindows1252(bytes);
  if (text.includes('\0')) throw new InputError(`${fileName} is not a text file. ${SAVE_AS_UTF8}`);
  if (unicode !== undefined) return { text };
  return {
    text,
    notice: `${fileName} is read as Windows-1252 (Western European). If its labels look wrong: ${SAVE_AS_UTF8}`,
  };
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 400);
  const mostlyZero = (parity: number): boolean =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length > start.length / 4;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || mostlyZero(1)) return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || mostlyZero(0)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}
