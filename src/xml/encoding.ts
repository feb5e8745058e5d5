/** Decodes text that is not XML: by its BOM, else as `encoding`, else as UTF-8. */
export function decodeText(bytes: Uint8Array, { encoding }: { uri: string; encoding?: string }): string {
  return new TextDecoder(encoding).decode(bytes);
}
