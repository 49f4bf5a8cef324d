import { compile } from 'noiex'

export function Column({ formula, rows }) {
  const compute = compile(formula, { lang: 'javascript' })
  return <ul>{rows.map(row => <li key={row.id}>{compute({ row })}</li>)}</ul>
}
