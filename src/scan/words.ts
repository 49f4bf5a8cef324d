/** A list of names that is written as running text. */
export const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/))
