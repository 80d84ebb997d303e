export const asCode = (text: string): string => `\`${text}\``;

export function formatTable(titles: string[], rows: string[][]): string[] {
  const formatRow = (cells: string[]): string => `| ${cells.join(' | ')} |`.replaceAll('  ', ' ');
  return [formatRow(titles), `|${'---|'.repeat(titles.length)}`, ...rows.map(formatRow)];
}
