// What the PowerShell module and its server say to each other. A request begins with its operation, and goes on in pairs of
// name and value. The server may put questions, each of which is answered, until it sends `result` or `error`.

export type Message = readonly string[]

/** Sends a message, and waits for the next one. */
export type Exchange = (message: Message) => Message

/** A name that stands several times makes a list. */
export function fieldsOf(request: Message): Partial<Record<string, string[]>> {
  const fields: Record<string, string[]> = {}
  for (let at = 1; at < request.length; at += 2) (fields[request[at]] ??= []).push(request[at + 1])
  return fields
}
