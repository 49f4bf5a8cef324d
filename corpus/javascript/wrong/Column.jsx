export function Column({ formula, rows }) {
  const compute = new Function('row', `return ${formula}`) // error unsafe-eval
  return <ul>{rows.map(row => <li key={row.id}>{compute(row)}</li>)}</ul>
}
