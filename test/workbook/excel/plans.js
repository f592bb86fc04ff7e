/** A result sheet laid out as the product's are: a title, a note, and the table from row 4. */
export function resultPlan(name, rows, { note = 'A note.', charts = [], formats } = {}) {
  const captions = [
    { row: 0, column: 0, text: name, style: 'title' },
    { row: 1, column: 0, text: note, style: 'note' },
  ];
  const block = { name: `Result_${name}`, top: 3, left: 0, rows, formats: formats ?? rows[0].map(() => 'General') };
  return { name, widths: rows[0].map(() => 12), captions, blocks: [block], charts };
}

export function stockRows(count, cost = 1) {
  return [['Stage', 'Cost'], ...Array.from({ length: count }, (_, at) => [`S${at}`, cost * (at + 1)])];
}
